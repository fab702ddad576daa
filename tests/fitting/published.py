"""NIST's regression problems, and those of Moré, Garbow and Hillstrom (1981) written as formulas."""

import csv
import math
import re
from functools import cache

import numpy as np


def _rows(path):
    with path.open() as table:
        return list(csv.DictReader(table))


def nist_problems(folder):
    """Each with its document but for the start, and its certified parameters."""
    for problem in _rows(folder / "problems.csv"):
        lines = (folder / f"{problem['name']}.dat").read_text().splitlines()
        names = lines[59].split()[1:]
        data = dict(zip(names, np.loadtxt(lines[60:]).T.tolist(), strict=True))
        certified = [row for row in _rows(folder / "certified_parameters.csv") if row["name"] == problem["name"]]
        yield problem, {"model": f"{problem['response']} ~ {problem['model']}", "data": data}, certified


def digits(found, certified):
    return 0 if found is None else -math.log10(max(1e-11, abs(found / float(certified) - 1)))


def mgh_problems(folder):
    """Each with its document."""
    observed = {(row["number"], row["vector"]): row["values"].split() for row in _rows(folder / "observations.csv")}
    for problem in _rows(folder / "problems.csv"):
        number, n, m = (int(problem[key]) for key in ("number", "n", "m"))
        y, u = (["", *observed.get((problem["number"], key), [])] for key in "yu")
        start = {f"x{j}": float(value) for j, value in enumerate(problem["x0"].split(), start=1)}
        yield problem, {"formula": "+".join(f"({own})^2" for own in _residuals(number, n, m, y, u)), "start": start}


def _residuals(number, n, m, y, u):
    rows, columns, h = range(1, m + 1), range(1, n + 1), 1 / (n + 1)

    def x(j):
        return f"x{j}" if 1 <= j <= n else "0"

    def total(term, over=columns):
        return "(" + ("+".join(map(term, over)) or "0") + ")"

    def each(residual, over=rows):
        return [residual(i) for i in over]

    def cubed(j):
        return f"(x{j}+{j * h}+1)^3"

    def powell(a, b, c, d):
        return [f"{a}+10*{b}", f"sqrt(5)*({c}-{d})", f"({b}-2*{c})^2", f"sqrt(10)*({a}-{d})^2"]

    def bell(height, centre, width, t):
        return f"x{height}*exp(-({t}-x{centre})^2*x{width})"

    def watson(t):
        slope = total(lambda j: f"{(j - 1) * t ** (j - 2)}*x{j}", columns[1:])
        return f"{slope}-{total(lambda j: f'{t ** (j - 1)}*x{j}')}^2-1"

    def biggs(t):
        observed = math.exp(-t) - 5 * math.exp(-10 * t) + 3 * math.exp(-4 * t)
        return f"x3*exp(-{t}*x1)-x4*exp(-{t}*x2)+x6*exp(-{t}*x5)-{observed}"

    def penalty(i):
        return f"sqrt(1e-5)*(exp(x{i}/10)+exp(x{i - 1}/10)-{math.exp(i / 10) + math.exp((i - 1) / 10)})"

    def integral(i):
        below = total(lambda j: f"{j * h}*{cubed(j)}", columns[:i])
        above = total(lambda j: f"{1 - j * h}*{cubed(j)}", columns[i:])
        return f"x{i}+{h / 2}*({1 - i * h}*{below}+{i * h}*{above})"

    def banded(i):
        near = [j for j in columns if j != i and i - 5 <= j <= i + 1]
        return f"x{i}*(2+5*x{i}^2)+1-{total(lambda j: f'x{j}*(1+x{j})', near)}"

    def chebyquad(i):
        return f"{total(lambda j: _chebyshev(i).replace('z', f'(2*x{j}-1)'))}/{n}+{0 if i % 2 else 1 / (i * i - 1)}"

    weighted = total(lambda j: f"{j}*(x{j}-1)")
    angle = "arctan(x2/x1)/(2*pi)+(1-x1/abs(x1))/4"
    return {
        1: lambda: ["10*(x2-x1^2)", "1-x1"],
        2: lambda: ["-13+x1+((5-x2)*x2-2)*x2", "-29+x1+((x2+1)*x2-14)*x2"],
        3: lambda: ["1e4*x1*x2-1", "exp(-x1)+exp(-x2)-1.0001"],
        4: lambda: ["x1-1e6", "x2-2e-6", "x1*x2-2"],
        5: lambda: each(lambda i: f"{(1.5, 2.25, 2.625)[i - 1]}-x1*(1-x2^{i})"),
        6: lambda: each(lambda i: f"{2 + 2 * i}-exp({i}*x1)-exp({i}*x2)"),
        7: lambda: [f"10*(x3-10*({angle}))", "10*(sqrt(x1^2+x2^2)-1)", "x3"],
        8: lambda: each(lambda i: f"{y[i]}-x1-{i}/({16 - i}*x2+{min(i, 16 - i)}*x3)"),
        9: lambda: each(lambda i: f"x1*exp(-x2*({(8 - i) / 2}-x3)^2/2)-{y[i]}"),
        10: lambda: each(lambda i: f"x1*exp(x2/({45 + 5 * i}+x3))-{y[i]}"),
        11: lambda: each(lambda i: f"exp(-abs({25 + (-50 * math.log(i / 100)) ** (2 / 3)}-x2)^x3/x1)-{i / 100}"),
        12: lambda: each(lambda i: f"exp(-{i / 10}*x1)-exp(-{i / 10}*x2)-x3*(exp(-{i / 10})-exp(-{i}))"),
        13: lambda: powell(*map(x, columns)),
        14: lambda: ["10*(x2-x1^2)", "1-x1", "sqrt(90)*(x4-x3^2)", "1-x3", "sqrt(10)*(x2+x4-2)", "(x2-x4)/sqrt(10)"],
        15: lambda: each(lambda i: f"{y[i]}-x1*({u[i]}^2+{u[i]}*x2)/({u[i]}^2+{u[i]}*x3+x4)"),
        16: lambda: each(lambda i: f"(x1+{i / 5}*x2-exp({i / 5}))^2+(x3+x4*sin({i / 5})-cos({i / 5}))^2"),
        17: lambda: each(lambda i: f"{y[i]}-x1-x2*exp(-{10 * (i - 1)}*x4)-x3*exp(-{10 * (i - 1)}*x5)"),
        18: lambda: each(lambda i: biggs(i / 10)),
        19: lambda: each(
            lambda i: (
                f"{y[i]}-x1*exp(-{(i - 1) / 10}*x5)-{total(lambda k: bell(k, k + 7, k + 4, (i - 1) / 10), (2, 3, 4))}"
            )
        ),
        20: lambda: [*each(lambda i: watson(i / 29), range(1, 30)), "x1", "x2-x1^2-1"],
        21: lambda: each(lambda i: f"10*(x{i + 1}-x{i}^2)" if i % 2 else f"1-x{i - 1}"),
        22: lambda: powell(*map(x, columns)),
        23: lambda: [*each(lambda i: f"sqrt(1e-5)*(x{i}-1)", columns), f"{total(lambda j: f'x{j}^2')}-0.25"],
        24: lambda: [
            "x1-0.2",
            *each(penalty, columns[1:]),
            *each(lambda i: f"sqrt(1e-5)*(exp(x{i}/10)-exp(-0.1))", columns[1:]),
            f"{total(lambda j: f'{n - j + 1}*x{j}^2')}-1",
        ],
        25: lambda: [*each(lambda i: f"x{i}-1", columns), weighted, f"{weighted}^2"],
        26: lambda: each(lambda i: f"{n}-{total(lambda j: f'cos(x{j})')}+{i}*(1-cos(x{i}))-sin(x{i})"),
        27: lambda: [*each(lambda i: f"x{i}+{total(x)}-{n + 1}", rows[:-1]), "*".join(map(x, columns)) + "-1"],
        28: lambda: each(lambda i: f"2*x{i}-{x(i - 1)}-{x(i + 1)}+{h * h / 2}*{cubed(i)}"),
        29: lambda: each(integral),
        30: lambda: each(lambda i: f"(3-2*x{i})*x{i}-{x(i - 1)}-2*{x(i + 1)}+1"),
        31: lambda: each(banded),
        32: lambda: each(lambda i: f"{x(i)}-{2 / m}*{total(x)}-1"),
        33: lambda: each(lambda i: f"{i}*{total(lambda j: f'{j}*x{j}')}-1"),
        34: lambda: each(lambda i: f"{(i - 1) * (i < m)}*{total(lambda j: f'{j}*x{j}', columns[1:-1])}-1"),
        35: lambda: each(chebyquad),
    }[number]()


@cache
def _chebyshev(degree):
    coefficients = np.polynomial.chebyshev.cheb2poly([0] * degree + [1]).tolist()
    return "(" + "+".join(f"{own}*z^{power}" for power, own in enumerate(coefficients) if own) + ")"


def is_solved(problem, value):
    """At the published minimum to five digits, or within 1e-10 of 0; or at a local minimum that its note gives."""
    noted = re.findall(r"(?:local minimum|paper reports) ([\d.e-]+)", problem["note"])
    return any(abs(value - least) <= 1e-5 * least + 1e-10 for least in map(float, [problem["f_min"], *noted]))
