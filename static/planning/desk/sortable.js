// Lets the `.movable` rows of a table body be reordered: dragged, or lifted with Space and moved with the arrows.

const DRAG_THRESHOLD = 4;
const EDGE = 40; // pixels from the edge of the scrolling panel within which it scrolls

/** `onMove` is given the row and the one that now follows it, or null. */
export function makeSortable(body, { onMove, onPick }) {
  let lifted = null; // { row, follower }

  const isMovable = (row) => row?.classList.contains("movable");

  function lift(row) {
    lifted = { row, follower: row.nextElementSibling };
    row.classList.add("lifted");
  }

  // The neighbour is moved, since moving the row itself would cost it the focus or the pointer.
  function shift(row, direction) {
    const neighbour = direction < 0 ? row.previousElementSibling : row.nextElementSibling;
    if (!isMovable(neighbour)) return false;
    row[direction < 0 ? "after" : "before"](neighbour);
    return true;
  }

  function putDown(keep) {
    const { row, follower } = lifted;
    lifted = null;
    row.classList.remove("lifted");
    if (row.nextElementSibling === follower) return;
    if (keep) return onMove(row, row.nextElementSibling);
    const hadFocus = row === document.activeElement;
    body.insertBefore(row, follower);
    if (hadFocus) row.focus();
  }

  body.addEventListener("keydown", (event) => {
    if (event.target.matches("input")) return;
    const row = event.target.closest("tr");
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (direction && (lifted || (event.altKey && isMovable(row)))) {
      const atOnce = !lifted;
      if (atOnce) lift(row);
      shift(row, direction);
      row.scrollIntoView({ block: "nearest" });
      if (atOnce) putDown(true);
    } else if (direction) (direction < 0 ? row.previousElementSibling : row.nextElementSibling)?.focus();
    else if (lifted && [" ", "Enter", "Escape"].includes(event.key)) putDown(event.key !== "Escape");
    else if (event.key === " " && isMovable(row)) lift(row);
    else if (event.key === "Enter") onPick(row);
    else return;
    event.preventDefault();
  });
  body.addEventListener("focusout", () => lifted && putDown(false));

  body.addEventListener("pointerdown", (press) => {
    const row = press.target.closest("tr");
    if (press.button !== 0 || !row || press.target.matches("input")) return;
    const listening = new AbortController();
    const on = (type, act) => row.addEventListener(type, act, { signal: listening.signal });
    row.setPointerCapture(press.pointerId);
    on("pointermove", ({ clientY: y }) => {
      if (!lifted && isMovable(row) && Math.abs(y - press.clientY) > DRAG_THRESHOLD) lift(row);
      if (!lifted) return;
      const panel = body.closest("section");
      const { top, bottom } = panel.getBoundingClientRect();
      panel.scrollTop += (Math.min(0, y - top - EDGE) + Math.max(0, y - bottom + EDGE)) / 3;
      const direction = y < row.getBoundingClientRect().top ? -1 : 1;
      const isBeyond = () => (y - row.getBoundingClientRect()[direction < 0 ? "top" : "bottom"]) * direction > 0;
      while (isBeyond() && shift(row, direction));
    });
    for (const type of ["pointerup", "pointercancel"]) {
      on(type, () => {
        listening.abort();
        if (lifted) putDown(type === "pointerup");
        else if (type === "pointerup") onPick(row);
      });
    }
  });
}
