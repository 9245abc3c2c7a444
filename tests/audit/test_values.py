import math

import pytest
from hypothesis import given as for_any
from hypothesis import settings
from hypothesis import strategies as st

from relaylint import Steps, cos, highest, named, one_of, sqrt
from relaylint.values.numbers import Named, figure
from relaylint.values.readings import column_letters
from relaylint.values.sums import Working

A, B, C = Named.of("a", 2), Named.of("b", 3), Named.of("c", 4)


def lines(number):
    working = Working()
    working.add(number, "x", "V")
    return list(working.lines)


@pytest.mark.parametrize(
    ("number", "line"),
    [
        (1.25 * (A + 2 * B) / C, "x = 1.25 × (a + 2 × b) / c = 1.25 × (2 + 2 × 3) / 4 = 2.5 V"),
        (C - (B - A), "x = c − (b − a) = 4 − (3 − 2) = 3 V"),
        (C / (A * B), "x = c / (a × b) = 4 / (2 × 3) = 0.6667 V"),
        ((A / C) ** 2, "x = (a / c)^2 = (2 / 4)^2 = 0.25 V"),
        (sum([A, B]), "x = a + b = 2 + 3 = 5 V"),
        (highest([A, B]), "x = max(a, b) = max(2, 3) = 3 V"),
        (sqrt(C) * cos(30 * A), "x = √c × cos(30 × a) = √4 × cos(30 × 2°) = 1 V"),
    ],
)
def test_a_sum_is_written_as_it_was_done(number, line):
    assert lines(number) == [line]


def test_a_named_step_comes_first_and_once():
    step = named("s", A + B, "Ω")
    assert lines(step * step) == ["s = a + b = 2 + 3 = 5 Ω", "x = s × s = 5 × 5 = 25 V"]


def test_rounding_noise_never_decides():
    noisy = Named.of("t", 0.1) + 0.2
    assert (noisy == 0.3, noisy <= 0.3, noisy > 0.3, noisy != 0.3) == (True, True, False, False)
    assert noisy < 0.300001


@pytest.mark.parametrize(
    ("value", "text"), [(98.3456, "98.35"), (12500.4, "12500"), (0.05, "0.05"), (-1e-15, "0")]
)
def test_figures(value, text):
    assert figure(value) == text


@pytest.mark.parametrize(("column", "letters"), [(0, "A"), (25, "Z"), (26, "AA"), (16383, "XFD")])
def test_column_letters(column, letters):
    assert column_letters(column) == letters


@settings(derandomize=True, max_examples=200)
@for_any(st.integers(0, 61))
def test_every_step_is_on_its_dial_and_no_value_between(count):
    dial = Steps(0.22, 5.1, 0.08)
    assert 0.22 + count * 0.08 in dial
    assert 0.23 + count * 0.08 not in dial


@pytest.mark.parametrize(
    ("value", "mend"),
    [
        (2.2, "The nearest valid settings are 2 s and 2.5 s."),
        (12, "The nearest valid setting is 11 s."),
        (0.1, "The nearest valid setting is 0.5 s."),
    ],
)
def test_a_value_between_steps_gets_its_neighbours(value, mend):
    assert one_of("Dial", value, [Steps(0.5, 2, 0.1), Steps(2, 11, 0.5)], "s").mend == mend


def test_an_open_ended_range():
    assert 1e6 in Steps(0, math.inf, 10)
    assert -1 not in Steps(0, math.inf)
