"""Past a limit, a project is refused within a cap on memory and time."""

import random
from pathlib import Path

import pytest

HEAD = (Path(__file__).parent / "samples" / "plain.yaml").read_text()
ALIASES = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60)
)
DEEP_ALIASES = "a0: &a0 x\n" + "".join(
    f"a{n}: &a{n} {'[' * 90}*a{n - 1}{']' * 90}\n" for n in range(1, 60)
)


def components(count):
    return HEAD.replace("controller:", "controller: &c") + "".join(
        f"  c{n}: *c\n" for n in range(count)
    )


def tangle():
    chance, names = random.Random(0), [f"h{n}" for n in range(150)]
    pairs = ", ".join(f"{{parallel: [{', '.join(chance.sample(names, 3))}]}}" for _ in range(400))
    hardware = "".join(f"  {name}: {{fit: 1, mttr: 1}}\n" for name in names)
    return f"{HEAD}hardware:\n{hardware}system: {{series: [controller, {pairs}]}}\n"


CASES = {
    "10 MB": lambda: HEAD + "#" * 11 * 2**20,
    "nest": lambda: "a: " + "[" * 1_000_000,
    "limit of 200": lambda: DEEP_ALIASES,
    "aliases included": lambda: ALIASES,
    "10,000 entries": lambda: components(10_001),
    "component-months": lambda: components(600) + "growth: {months: 1200}\n",
    "at most 1200": lambda: HEAD + "growth: {months: 1e9}\n",
    "20,000 blocks": lambda: HEAD + f"system: {{series: [{'controller, ' * 30_000}]}}\n",
    "too tangled": tangle,
}


@pytest.mark.parametrize("message", CASES)
def test_refused_quickly(capped, write_yaml, message):
    outcome = capped("run", write_yaml(CASES[message]()))
    assert (outcome.code, message in outcome.err) == (2, True), outcome.err[-500:]


def test_a_huge_sweep_is_refused_quickly(capped, write_yaml):
    flags = ("--sweep", "mission=1:5000:1", "--sweep", "copies=1:5000:1")
    outcome = capped("whatif", write_yaml(HEAD), *flags)
    assert (outcome.code, "10,000 points" in outcome.err) == (2, True)
