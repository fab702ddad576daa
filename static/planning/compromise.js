// On the page of a study of plans: offers the plan that leads under the sliders.

const bar = document.getElementById("compromise");
const study = document.getElementById("study");

function show() {
  const [leader, ...tied] = JSON.parse(study.dataset.leaders ?? "[]");
  const offers = [...bar.querySelectorAll("[data-alternative]")];
  for (const offer of offers) {
    offer.hidden = offer.dataset.alternative !== leader;
    offer.querySelector("[data-standing]").textContent = tied.length ? "One of the best:" : "The best compromise:";
  }
  bar.querySelector("[data-otherwise]").hidden = offers.some((offer) => !offer.hidden);
}

new MutationObserver(show).observe(study, { attributeFilter: ["data-leaders"] });
show();
