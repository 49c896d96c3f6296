"""Budgets and data files of any size, written into the current folder. Every number differs from file to file."""

import random
from pathlib import Path

HERE = Path(__file__).resolve().parent
END_GAUGE = (HERE / "peers/end-gauge.yaml").read_text(encoding="utf-8")
MASS = (HERE.parent / "examples/mass.yaml").read_text(encoding="utf-8")


def saved(name, text):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def flat(number=0):
    step = number * 1e-5
    return f"""\
title: Weight {number}
measurand: {{name: Correction, unit: mg, value: {0.412 + step:.5f}}}
components:
  u_s: {{description: Reference standard, U: {0.03 + step:.5f}, k: 2, dof: 120}}
  s_p: {{description: Process, s: {0.021 + step:.5f}, dof: {12 + number % 40}, n: 2}}
  u_b: {{description: Air buoyancy, half_width: {0.012 + step:.5f}}}
  u_d: {{description: Balance, resolution: {0.01 + step:.5f}}}
"""


def certificate(number=0):
    return MASS.replace("2026-0412", str(number)).replace("0.021,", f"{0.021 + number * 1e-6:.6f},")


def folder(budget, count):
    name = f"{budget.__name__}-{count}"
    for number in range(count):
        saved(f"{name}/{number}.yaml", budget(number))
    return name


def components(count):
    return "components:\n" + "".join(f"  x{n}: {{value: {1 + n / count}, u: 0.00{1 + n % 9}}}\n" for n in range(count))


def model(count):
    return f"model: {' + '.join(f'x{n} * x{(n + 1) % count}' for n in range(count))}\n{components(count)}"


def points(count):
    return flat() + "points:\n" + "".join(f"  - {{label: P{n}, measurand: {{value: {n}}}}}\n" for n in range(count))


def data_file(count):
    chance = random.Random(1)
    return saved(f"{count}.csv", "Reading\n" + "".join(f"{chance.gauss(10, 0.01):.6f}\n" for _ in range(count)))


def readings(count):
    return f"components: {{x: {{readings: {{file: {data_file(count)}}}}}}}"


def oversized():
    """For each limit, budgets that pass it early, late and by far."""
    one = components(1)
    for number in range(1, 60):
        saved(f"link-{number}.yaml", f"components: {{x: {{from: link-{number + 1}.yaml}}}}")
    yield "#" * 5_000_001
    yield "title: " + "[" * 2_000_000
    yield "a: [" + "1," * 900_000 + "[" * 101 + "]" * 102
    yield f"{one}model: " + "x0+" * 99_000 + "(" * 101 + "x0" + ")" * 101
    yield "a0: &a0 [1, 1]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))
    yield "a: [" + "1," * 2_400_000 + "]"
    yield "a: [" + "{}," * 1_600_000 + "]"
    yield from map(components, (5001, 90_000))
    yield from map(points, (10_001, 90_000))
    yield "components: {x: {from: link-1.yaml}}"
    yield f"components: {{x: {{readings: {{file: {saved('huge.csv', '1.5;' * 25_000_001)}}}}}}}"
    yield one + "monte_carlo: {trials: 100000001}"
    yield points(10_000) + "monte_carlo: {trials: 10001}"
