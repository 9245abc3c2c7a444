"""The expressions of a policy's checks: what they may contain, and what each name must be."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import Literal

from relaylint.errors import did_you_mean
from relaylint.model.columns import Column
from relaylint.values.words import name_key

Kind = Literal["number", "text", "yes or no", "list"]

LONGEST = 1000
HIGHEST_POWER = 10
FUNCTIONS = {"min": (2, 20), "max": (2, 20), "abs": (1, 1), "sqrt": (1, 1), "round": (1, 1)}
TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
_ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)
_ORDERS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
_ALLOWED = (
    "Use columns, numbers, quoted words, + - * / **, comparisons, in, and, or, not, "
    f"and the functions {', '.join(FUNCTIONS)} and given."
)


def kind_of(column: Column) -> Kind:
    if column.type is bool or column.type is tuple:
        return "yes or no" if column.type is bool else "list"
    return "number" if issubclass(column.type, int | float) else "text"


class Expression:
    """Raises ValueError for all that is not plain arithmetic and comparison.

    `kinds` gives each column's kind: the declared one, or else the one that its use shows.
    """

    def __init__(self, text: str, columns: Mapping[str, Column]) -> None:
        if len(text) > LONGEST:
            raise ValueError(
                f"it is longer than {LONGEST} characters. Split it into several checks."
            )
        self._columns = columns
        self.kinds: dict[str, Kind] = {}
        try:
            self.tree = ast.parse(" ".join(text.split()), mode="eval").body
            self._expect(self.tree, "yes or no")
        except SyntaxError as error:
            hint = " Write == to compare." if "=" in text and "==" not in text else ""
            raise ValueError(f"it cannot be read: {error.msg}.{hint}") from error
        except (RecursionError, MemoryError) as error:
            raise ValueError("it is nested too deeply.") from error
        if not self.kinds:
            raise ValueError("it uses no column, so it would check nothing.")

    def _known_kind(self, node: ast.expr) -> Kind | None:
        match node:
            case ast.Name(name) if name.lower() in TRUTHS:
                return "yes or no"
            case ast.Name(name):
                return (
                    kind_of(self._columns[name]) if name in self._columns else self.kinds.get(name)
                )
            case ast.Constant(bool()) | ast.Compare() | ast.BoolOp() | ast.UnaryOp(ast.Not()):
                return "yes or no"
            case ast.Constant(str()):
                return "text"
            case ast.Call(ast.Name("given")):
                return "yes or no"
        return "number"

    def _expect(self, node: ast.expr, kind: Kind) -> None:
        if kind == "yes or no" and isinstance(node, ast.Constant) and isinstance(node.value, str):
            node.value = TRUTHS.get(node.value.lower(), node.value)
        self._descend(node)
        found = self._known_kind(node) or kind
        if found != kind:
            raise ValueError(f"{ast.unparse(node)} is {_a(found)}, where {_a(kind)} is needed.")
        if isinstance(node, ast.Name) and node.id.lower() not in TRUTHS:
            self.kinds[node.id] = kind

    def _descend(self, node: ast.expr) -> None:
        match node:
            case ast.Name(name) if name.lower() in TRUTHS:
                pass
            case ast.Name(name) if name.isascii() and name == name.lower() and name[0] != "_":
                pass
            case ast.Name(name):
                raise ValueError(
                    f"write the column {name} in small letters, digits and underscores."
                )
            case ast.Constant(str() | bool()):
                pass
            case ast.Constant(int() | float() as number) if abs(number) < 1e15:
                pass
            case ast.BoolOp(_, parts):
                for part in parts:
                    self._expect(part, "yes or no")
            case ast.UnaryOp(ast.Not(), operand):
                self._expect(operand, "yes or no")
            case ast.UnaryOp(ast.USub() | ast.UAdd(), operand):
                self._expect(operand, "number")
            case ast.BinOp(left, operator, right) if isinstance(operator, _ARITHMETIC):
                if isinstance(operator, ast.Pow) and not _is_small_number(right):
                    raise ValueError(f"a power must be a plain number, at most {HIGHEST_POWER}.")
                self._expect(left, "number")
                self._expect(right, "number")
            case ast.Compare(left, operators, rights):
                for first, comparison, second in zip(
                    [left, *rights], operators, rights, strict=False
                ):
                    self._comparison(first, comparison, second)
            case ast.Call(ast.Name("given"), [ast.Name() as column], []):
                self._expect(column, self._known_kind(column) or "number")
            case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
                fewest, most = FUNCTIONS[name]
                if not fewest <= len(arguments) <= most:
                    raise ValueError(
                        f"{name} takes {'one value' if most == 1 else 'two values or more'}."
                    )
                for argument in arguments:
                    self._expect(argument, "number")
            case _:
                raise ValueError(f"{ast.unparse(node)[:60]} is not allowed. {_ALLOWED}")

    def _comparison(self, left: ast.expr, operator: ast.cmpop, right: ast.expr) -> None:
        if isinstance(operator, ast.In | ast.NotIn):
            if isinstance(right, ast.List | ast.Tuple | ast.Set):
                for option in right.elts:
                    self._comparison(left, ast.Eq(), option)
                self._descend(left)
            else:
                self._expect(left, "text")
                self._expect(right, "list")
        elif isinstance(operator, (*_ORDERS, ast.Eq, ast.NotEq)):
            sides = sorted((left, right), key=lambda side: isinstance(side, ast.Constant))
            kind = self._known_kind(sides[0]) or self._known_kind(sides[1]) or "number"
            for side in sides:
                self._expect(side, kind)
            self._spelling(*sides)
        else:
            raise ValueError("write == or != in place of is.")

    def _spelling(self, column: ast.expr, word: ast.expr) -> None:
        """A word that the column can never hold would decide the check for every relay."""
        if isinstance(column, ast.Name) and isinstance(word, ast.Constant):
            declared = self._columns.get(column.id)
            choices = (
                [str(each) for each in declared.choices]
                if declared and declared.only_choices
                else []
            )
            if choices and name_key(word.value) not in map(name_key, choices):
                hint = (
                    did_you_mean(str(word.value), choices) or f" It is one of {', '.join(choices)}."
                )
                raise ValueError(f"{column.id} is never {word.value!r}.{hint}")


def _a(kind: Kind) -> str:
    return {"text": "text", "yes or no": "a yes or no"}.get(kind, f"a {kind}")


def _is_small_number(node: ast.expr) -> bool:
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        node = node.operand
    value = node.value if isinstance(node, ast.Constant) else None
    return isinstance(value, int | float) and value <= HIGHEST_POWER
