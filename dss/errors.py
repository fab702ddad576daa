"""The one exception for bad input, whichever way it came in."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import SequenceMatcher, get_close_matches
from typing import Self

__all__ = ["InputError", "Problem", "ReadingWarning"]

Location = tuple[str | int, ...]

_MOST_PROBLEMS_IN_A_MESSAGE = 50


@dataclass(frozen=True)
class Problem:
    """One fault in the input: `place` says where in words, the other fields say it to programs."""

    message: str
    place: str = ""
    path: Location = ()
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    option: str | None = None  # set if this is a question, which that reading option answers
    field: str | None = None  # that a column is wanted for

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message

    def as_json(self) -> dict[str, object]:
        details = {"path": list(self.path), "sheet": self.sheet, "row": self.row, "column": self.column}
        details |= {"option": self.option, "field": self.field}
        return {"place": self.place, "message": self.message} | {key: value for key, value in details.items() if value}


class InputError(ValueError):
    """The input was refused; `problems` holds every fault found."""

    status = 400  # over HTTP

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    @classmethod
    def at(cls, place: str, message: str) -> Self:
        return cls([Problem(message, place)])

    def within(self, file_name: str) -> Self:
        """The same problems, placed in a file."""
        return type(self)(
            replace(problem, place=f"{file_name}, {problem.place}" if problem.place else file_name)
            for problem in self.problems
        )

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_PROBLEMS_IN_A_MESSAGE]]
        if len(self.problems) > len(lines):
            lines.append(f"and {len(self.problems) - len(lines):,} more")
        return "\n".join(lines)


class ReadingWarning(UserWarning):
    """A table was read, but perhaps not as it was meant."""


class StaleError(InputError):
    """What was to be changed has been changed by somebody else since it was read."""

    status = 412


class BusyError(InputError):
    """It may be asked again later."""

    status = 429


def quoted(value: object) -> str:
    """A user's value inside a message, cut short if long."""
    text = str(value).encode(errors="replace").decode()
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def sentence(message: str) -> str:
    return f"{message[:1].upper()}{message[1:]}{'' if message.endswith(('.', '?')) else '.'}"


def in_a_sentence(problem: Problem) -> str:
    """For a problem whose message carries on from its place: "The study has just been deleted."."""
    return sentence(f"{problem.place} {problem.message}".strip())


def suggestion(word: str, known: Iterable[str]) -> str:
    """'; did you mean "x"?' if the word may well be a slip for a known one, or else nothing."""
    typed, by_folded = word[:100].casefold(), {candidate.casefold(): candidate for candidate in known}
    for near in get_close_matches(typed, by_folded, n=3, cutoff=0.5):
        likeness, shorter = SequenceMatcher(None, typed, near).ratio(), min(typed, near, key=len)
        is_a_part = (len(shorter) > 2 or abs(len(near) - len(typed)) == 1) and shorter in max(near, typed, key=len)
        if likeness >= 0.85 or is_a_part or (likeness >= 0.75 and typed[0] == near[0]):
            return f"; did you mean {quoted(by_folded[near])}?"
    return ""


def nearest_key(key: str, known: Collection[str]) -> str:
    """A suggestion where one is plausible, and else the nearest known key all the same."""
    nearest = get_close_matches(key[:100], known, n=1, cutoff=0)
    return suggestion(key, known) or (f"; the nearest known one is {quoted(nearest[0])}" if nearest else "")


@contextmanager
def in_file(name: str) -> Iterator[None]:
    """Names the file in the problems that are raised inside."""
    try:
        yield
    except InputError as error:
        raise error.within(name) from None
