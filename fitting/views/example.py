"""The paper's Example 4.1, with a slider for ε."""

import numpy as np
from django.http import HttpResponse
from django.shortcuts import render

from dss.accounts.middleware import MemberRequest
from fitting.documents._fit import METHODS
from fitting.engine import paper_example
from fitting.services.example import example_to_minimise
from fitting.services.fits import create_fit
from fitting.views.fits import run_and_show

_EPSILONS = [float(f"{own:.3g}") for own in np.logspace(-4, 0, 81)]  # the slider's stops


def page(request: MemberRequest) -> HttpResponse:
    if request.method == "POST" and (typed := request.POST.get("epsilon")) in [f"{own:g}" for own in _EPSILONS]:
        document, options = example_to_minimise(typed)
        return run_and_show(request, create_fit(request.workspace, document), options)
    picture = {"examples": [*map(paper_example, _EPSILONS)], "labels": METHODS}
    return render(request, "fitting/example.html", {"picture": picture, "first": _EPSILONS.index(0.1)})
