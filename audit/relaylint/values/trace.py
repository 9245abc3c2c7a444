"""What one run of one rule has read, lacked, assumed and noted."""

from contextvars import ContextVar

from relaylint.values.readings import ASSUMED, Reading


class Trace:
    __slots__ = ("assumptions", "needed", "notes", "reads", "unexplained")

    def __init__(self) -> None:
        self.reads: list[Reading] = []
        # Unknown values that were read. They bar a pass unless the rule asked `known` or `given`.
        self.unexplained: list[Reading] = []
        # Unknown values that bar a pass whatever the rule asks later.
        self.needed: list[Reading] = []
        self.assumptions: list[str] = []
        self.notes: list[tuple[str, tuple[float, ...]]] = []

    def read(self, reading: Reading) -> None:
        self.reads.append(reading)
        if reading.state is ASSUMED:
            self.assumptions.append(f"{reading.column} {reading.remark}")
        elif reading.state:
            self.unexplained += reading.value.lacks
        for other in reading.leans_on:
            self.read(other)


current_trace: ContextVar[Trace | None] = ContextVar("current_trace", default=None)


def assume(text: str) -> None:
    """List a fallback as an assumption of the finding."""
    if trace := current_trace.get():
        trace.assumptions.append(text)


def note(text: str, *sums: float) -> None:
    """Add a sentence to the finding's message, and the sums behind it to its working."""
    if trace := current_trace.get():
        trace.notes.append((text, sums))
