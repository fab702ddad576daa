"""A formula's values and exact derivatives, by automatic differentiation.

Like operations at one height of the tree are done together. Arrays have a row for each node, and a column for each
case: a row of a table, or a point. The callers silence NumPy's warnings, and look at what is not finite.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from fitting.documents._formula import Formula
from fitting.engine._rules import RULES, Floats, Rule, times

_CELLS_AT_ONCE = 2**17  # which stay in the processor's cache
_FEWEST_CASES_AT_ONCE = 64


class _Layer(NamedTuple):
    rule: Rule
    nodes: slice
    operands: list[Any]  # the rows of each
    varying: list[int]  # the operands that depend on an unknown


class Expression:
    def __init__(self, formula: Formula, unknowns: Sequence[str] = ()) -> None:
        nodes, number, varies = formula.nodes, {name: at for at, name in enumerate(unknowns)}, list[bool]()
        for node in nodes:
            varies.append(node.name in number or any(varies[operand] for operand in node.operands))
        kinds = [(node.height, node.operation, [varies[operand] for operand in node.operands]) for node in nodes]
        order = sorted(range(len(nodes)), key=lambda at: (kinds[at], not varies[at]))
        row_of = np.argsort(order)
        self._formula, self._nodes, self._layers = formula, [nodes[at] for at in order], list[_Layer]()
        for (height, operation, varying), group in groupby(order, kinds.__getitem__):
            members = list(group)
            if height:
                rows = slice(row_of[members[0]], row_of[members[-1]] + 1)
                operands = [_rows(row_of[own]) for own in np.array([nodes[at].operands for at in members]).T]
                self._layers.append(_Layer(RULES[operation], rows, operands, np.flatnonzero(varying).tolist()))
        self._varies = np.array(varies)[order]
        self._unknown_at = np.array([number[node.name] for node in self._nodes if node.name in number], dtype=int)
        self._uses = np.eye(len(unknowns))[self._unknown_at]  # the first rows are the unknowns' leaves
        self._columns = [
            (row, node.name) for row, node in enumerate(self._nodes) if node.name and node.name not in number
        ]
        self._numbers = np.array([node.number for node in self._nodes if not node.height])[:, None]

    def blocks(self, cases: int) -> list[slice]:
        size = max(_FEWEST_CASES_AT_ONCE, _CELLS_AT_ONCE // len(self._nodes))
        return [slice(first, min(cases, first + size)) for first in range(0, cases, size)]

    def values(self, point: Floats, columns: Mapping[str, Floats] = {}, cases: slice = slice(0, 1)) -> Floats:
        """Of every node. The formula's own are the last row."""
        values = np.empty((len(self._nodes), cases.stop - cases.start))
        values[: len(self._numbers)] = self._numbers
        values[: len(self._unknown_at)] = point[self._unknown_at, None]
        for row, name in self._columns:
            values[row] = columns[name][cases]
        for rule, nodes, operands, _ in self._layers:
            rule.value(*(values[rows] for rows in operands), out=values[nodes])
        return values

    def over(self, point: Floats, columns: Mapping[str, Floats], cases: int) -> Floats:
        found = np.empty(cases)
        for block in self.blocks(cases):
            found[block] = self.values(point, columns, block)[-1]
        return found

    def adjoints(self, values: Floats) -> Floats:
        """The formula's slope in each node that varies. In a tree each has it from one parent alone."""
        adjoints = np.zeros_like(values)
        adjoints[-1] = 1
        for layer in reversed(self._layers):
            for operand, slope in zip(layer.varying, _slopes(layer, values), strict=True):
                adjoints[layer.operands[operand]] = times(adjoints[layer.nodes], slope)
        return adjoints

    def gradient(self, adjoints: Floats) -> Floats:
        return np.asarray(self._uses.T @ adjoints[: len(self._uses)])

    def hessian(self, values: Floats, adjoints: Floats) -> Floats:
        """Of one case: the sum over the nodes of adjoint × second derivative × the gradients of its two operands."""
        gradients = np.zeros((len(values), self._uses.shape[1]))
        gradients[: len(self._uses)] = self._uses
        half = np.zeros((gradients.shape[1],) * 2)
        for layer in self._layers:
            inner = {operand: gradients[layer.operands[operand]] for operand in layer.varying}
            gradients[layer.nodes] = sum(map(times, inner.values(), _slopes(layer, values)))
            for (one, other), bend in layer.rule.bends.items():
                if one in inner and other in inner:
                    weights = times(adjoints[layer.nodes], bend(*_arguments(layer, values))) / (1 + (one == other))
                    live = weights[:, 0] != 0
                    half += (inner[one][live] * weights[live]).T @ inner[other][live]
        return half + half.T

    def rounding(self, values: Floats, adjoints: Floats) -> float:
        """To first order, the most by which rounding can have changed the value of one case."""
        return float(np.finfo(float).eps * np.abs(times(values, adjoints)[self._varies]).sum())

    def trouble(self, values: Floats) -> str:
        """Why one case has no finite value or slope."""
        for layer in self._layers:
            rows = range(layer.nodes.start, layer.nodes.stop)
            given = np.hstack(_arguments(layer, values)[:-1])
            is_smooth = np.isfinite(sum(_slopes(layer, values)) + values[layer.nodes])[:, 0]
            for row, operands, is_sound in zip(rows, given.tolist(), is_smooth.tolist(), strict=True):
                if not np.isfinite(values[row, 0]) or (not is_sound and np.isfinite(values[-1, 0])):
                    node = self._nodes[row]
                    return f"{_words(node.operation, operands, values[row, 0])}, at {self._formula.place(node.at)}"
        return "its derivatives are not finite"


def _rows(rows: Any) -> Any:
    """A slice spares a copy."""
    return slice(rows[0], rows[0] + 1) if len(rows) == 1 else rows


def _arguments(layer: _Layer, values: Floats) -> list[Floats]:
    return [values[rows] for rows in (*layer.operands, layer.nodes)]


def _slopes(layer: _Layer, values: Floats) -> list[Any]:
    arguments = _arguments(layer, values) if layer.varying else []
    return [layer.rule.slopes[operand](*arguments) for operand in layer.varying]


def _words(operation: str, operands: list[float], value: float) -> str:
    shown = [f"({number:g})" if number < 0 or operation.isalnum() else f"{number:g}" for number in operands]
    term = f" {operation} ".join(shown) if len(shown) > 1 else operation + shown[0]
    if np.isfinite(value):
        return f"{term} has no finite slope"
    return f"{term} is undefined" if np.isnan(value) or 0 in operands else f"{term} overflows"
