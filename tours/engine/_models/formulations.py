"""Each formulation, with the numbers of its constraints in the paper."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pulp

from tours.engine._instance import Instance
from tours.engine._models.model import Model, Terms, total


def ap(m: Model) -> None:
    """The assignment problem [1-4]."""
    _choose_arcs(m)
    m.minimise()


def mtz(m: Model) -> None:
    """Miller, Tucker and Zemlin: u is a node's position."""
    ap(m)
    u = m.variables("u", product(m.customers))
    m.require(u[i,] - u[j,] + (m.n - 1) * m.x[i, j] <= m.n - 2 for i, j in m.arcs if i and j)


def sub(m: Model) -> None:
    """Dantzig, Fulkerson and Johnson: no subtour inside a set [5]."""
    ap(m)
    m.row_for = _fewer_arcs_inside


def cut(m: Model) -> None:
    """An arc into every set [6]."""
    ap(m)
    m.row_for = _an_arc_into


def mfa(m: Model) -> None:
    """Gavish and Graves's aggregated flow [7-9]."""
    y = _one_flow(m)
    m.require(y[arc] <= (m.n - 1) * m.x[arc] for arc in y)


def mfa_plus(m: Model) -> None:
    """The same with the tightest bounds on each arc's flow [8'', 9'']."""
    y = _one_flow(m)
    m.require(y[i, j] == (m.n - 1) * m.x[i, j] for i, j in m.out_of[0])
    m.require(y[i, j] <= (m.n - 2) * m.x[i, j] for i, j in y if i)
    m.require(y[i, j] >= m.x[i, j] for i, j in y if i)


def mfd(m: Model) -> None:
    """Wong's disaggregated flow: a unit from the depot to each customer k [11-13]."""
    _choose_arcs(m)
    f = m.variables("f", ((i, j, k) for i, j in m.arcs for k in m.customers if j and i != k))
    for k, j in product(m.customers, m.customers):
        m.require(
            [total(f, ((*arc, k) for arc in m.into[j])) - total(f, ((*arc, k) for arc in m.out_of[j])) == int(j == k)]
        )
    m.require(f[i, j, k] <= m.x[i, j] for i, j, k in f)
    m.minimise({arc: total(f, ((*arc, k) for k in m.customers)) for arc in m.arcs})


def fgg3(m: Model) -> Terms:
    """Fox, Gavish and Graves: z says that an arc carries a flow of t [30-33]."""
    z, load = _arcs_by_flow(m)
    m.require(total(load, m.into[j]) - total(load, m.out_of[j]) == 1 for j in m.customers)
    return z


def fgg4(m: Model) -> None:
    """And one arc for each flow [34]."""
    z = fgg3(m)
    m.require(total(z, ((*arc, t) for arc in m.arcs)) == 1 for t in range(m.n))


def pq(m: Model) -> None:
    """Picard and Queyranne: what comes into a customer with a flow of t leaves with t - 1 [35]."""
    z, _ = _arcs_by_flow(m)
    for j, t in product(m.customers, range(1, m.n)):
        m.require([total(z, ((*arc, t) for arc in m.into[j])) == total(z, ((*arc, t - 1) for arc in m.out_of[j]))])


def pq_with_cuts(m: Model) -> None:
    pq(m)
    m.row_for = _fewer_arcs_inside


BUILDERS: dict[str, Callable[[Model], object]] = {
    "AP": ap,
    "MTZ": mtz,
    "SUB": sub,
    "CUT": cut,
    "MFA": mfa,
    "MFA+": mfa_plus,
    "MFD": mfd,
    "FGG3": fgg3,
    "FGG4": fgg4,
    "PQ": pq,
    "PQ+CUT": pq_with_cuts,
}


def size_of(name: str, instance: Instance) -> tuple[int, int]:
    """Its variables and constraints, before any cuts, without building it."""
    allowed, n = np.isfinite(instance.costs), len(instance.costs)
    arcs, first, inner = int(allowed.sum()), int(allowed[0].sum()), int(allowed[1:, 1:].sum())
    flows, by_flow = first * (n - 1) + inner * (n - 2), arcs + inner * (n - 3)
    variables, constraints = {
        "MTZ": (arcs + (n - 1) * bool(inner), inner),
        "MFA": (arcs + first + inner, n - 1 + first + inner),
        "MFA+": (arcs + first + inner, n - 1 + first + 2 * inner),
        "MFD": (arcs + flows, (n - 1) ** 2 + flows),
        "FGG3": (by_flow, n - 1),
        "FGG4": (by_flow, 2 * n - 1),
        "PQ": (by_flow, (n - 1) ** 2),
        "PQ+CUT": (by_flow, (n - 1) ** 2),
    }.get(name, (arcs, 0))
    return variables, 2 * n + constraints


def _choose_arcs(m: Model) -> None:
    m.x = m.variables("x", m.arcs, are_choices=True)
    _one_in_and_one_out(m)


def _one_in_and_one_out(m: Model) -> None:
    m.require(total(m.x, arcs) == 1 for arcs in (*m.into, *m.out_of))


def _one_flow(m: Model) -> Terms:
    """Each customer keeps a unit, so the depot sends n - 1 and none comes back."""
    _choose_arcs(m)
    y = m.variables("y", ((i, j) for i, j in m.arcs if j))
    m.require(total(y, m.into[j]) - total(y, m.out_of[j]) == 1 for j in m.customers)
    m.minimise(y)
    return y


def _arcs_by_flow(m: Model) -> tuple[Terms, Terms]:
    """[23-29]: z, and each arc's flow in terms of it."""
    flows = {(i, j): [m.n - 1] if i == 0 else [0] if j == 0 else range(1, m.n - 1) for i, j in m.arcs}
    z = m.variables("z", ((*arc, t) for arc in m.arcs for t in flows[arc]), are_choices=True)
    m.x = {arc: pulp.LpAffineExpression((z[*arc, t], 1) for t in flows[arc]) for arc in m.arcs}
    load = {arc: pulp.LpAffineExpression((z[*arc, t], t) for t in flows[arc]) for arc in m.arcs}
    _one_in_and_one_out(m)
    m.minimise(load)
    return z, load


def _fewer_arcs_inside(m: Model, nodes: set[int]) -> pulp.LpConstraint:
    nodes = min(nodes, set(range(m.n)) - nodes, key=len)  # the rest say the same
    return total(m.x, product(nodes, nodes)) <= len(nodes) - 1


def _an_arc_into(m: Model, nodes: set[int]) -> pulp.LpConstraint:
    return total(m.x, product(set(range(m.n)) - nodes, nodes)) >= 1
