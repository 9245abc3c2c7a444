"""Write out a number's sum: the formula, the formula with its numbers put in, and the result."""

from relaylint.values.numbers import Named, Number, figure
from relaylint.values.words import with_unit

_BINDING = {"+": 1, "−": 1, "×": 2, "/": 2, "^": 3}
_TIGHTEST = 4


class Working:
    """The lines of a finding's sums. A step comes before the sums that use it, and only once."""

    def __init__(self) -> None:
        self.lines: dict[str, None] = {}
        self._written: set[int] = set()

    def add(self, value: object, name: str = "", unit: str = "") -> None:
        """`name` and `unit` serve where the number has none of its own."""
        if not isinstance(value, Number) or value.how is None or id(value) in self._written:
            return
        self._written.add(id(value))
        inner = value
        if isinstance(value, Named):
            name, unit, inner = value.name, value.unit, value.how[1]
        formula, numbers, _ = self._expand(inner)
        result = figure(value)
        line = name if formula in (name, numbers) else f"{name} = {formula}"
        if numbers != result and not isinstance(inner, Named):
            line = f"{line} = {numbers}"
        self.lines[f"{line} = {with_unit(result, unit)}"] = None

    def _expand(self, value: float) -> tuple[str, str, int]:
        """The formula, the same in numbers, and how tightly it binds."""
        if isinstance(value, Named):
            if value.how:
                self.add(value)
            text = figure(value, 4 if value.how else 7)
            return value.name, f"({text})" if text[0] == "-" else text, _TIGHTEST
        if not isinstance(value, Number) or value.how is None:
            text = figure(value, 6)
            return text, text, _TIGHTEST
        if len(value.how) == 3 and value.how[0] in _BINDING:
            return self._binary(*value.how)
        sign, *operands = value.how
        parts = [self._expand(operand) for operand in operands]
        bare = sign in "√−" and parts[0][2] == _TIGHTEST
        start, end = (sign, "") if bare else (f"{sign}(", "°)" if sign in ("sin", "cos") else ")")
        formula = ", ".join(dict.fromkeys([part[0] for part in parts]))
        numbers = ", ".join([part[1] for part in parts])
        return f"{start}{formula}{end.lstrip('°')}", f"{start}{numbers}{end}", _TIGHTEST

    def _binary(self, sign: str, left: float, right: float) -> tuple[str, str, int]:
        if sign == "+" and type(left) is int and left == 0:  # where Python's sum() starts
            return self._expand(right)
        binding = _BINDING[sign]
        left_formula, left_numbers, left_binding = self._expand(left)
        right_formula, right_numbers, right_binding = self._expand(right)
        if left_binding < binding + (sign == "^"):
            left_formula, left_numbers = f"({left_formula})", f"({left_numbers})"
        if right_binding < binding + (sign in "−/^"):
            right_formula, right_numbers = f"({right_formula})", f"({right_numbers})"
        gap = sign if sign == "^" else f" {sign} "
        return f"{left_formula}{gap}{right_formula}", f"{left_numbers}{gap}{right_numbers}", binding
