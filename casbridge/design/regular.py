"""Two-level regular fractions. A word is a set of factors, kept as the bits of an integer."""

import re
from collections.abc import Iterable, Sequence
from string import ascii_uppercase

from casbridge.algebra.polynomials import read_monomial
from casbridge.algebra.reader import DASHES
from casbridge.design.frames import check_size
from casbridge.errors import InputError, excerpt


def letters(size: int) -> tuple[str, ...] | None:
    """The classical names A, B, C, ..., which leave out I. None if there are too few."""
    names = tuple(ascii_uppercase.replace("I", ""))
    return names[:size] if size <= len(names) else None


def spell_out(text: str, names: Sequence[str], by_place: bool = True) -> str:
    """Letter notation as a polynomial: "AB^2" becomes "A*B^2", and "I" becomes "1".

    Letters stand for the factors by place, unless a one-letter name would then mean two things.
    """
    meaning = dict(zip(letters(len(names)) or (), names, strict=False))
    own = {name[0]: name for name in names if re.match("[A-Z]:.", name)}  # as in "A:Time"
    own |= {name: name for name in names if len(name) == 1}
    if not by_place or not own.items() <= meaning.items():
        meaning = own
    quoted = {"I": "1"} | {k: "`" + name.replace("`", "``") + "`" for k, name in meaning.items()}

    def expand(word: re.Match[str]) -> str:
        parts = re.findall(r"([^\W\d])(\^\d+)?", word[0])
        if word[0] in names or word[0][0] == "`" or any(k not in quoted for k, _ in parts):
            return word[0]
        return "*".join(quoted[letter] + power for letter, power in parts)

    protected = "|".join(re.escape(name) for name in names if not name.isidentifier())
    pattern = r"`[^`]*`|(?<![\w.])(?:[^\W\d](?:\^\d+)?)+(?![\w(])"
    return re.sub(f"{protected}|{pattern}" if protected else pattern, expand, text)


def reduce_bits(vectors: Iterable[int]) -> dict[int, int]:
    """A reduced echelon basis over GF(2), by each vector's highest bit."""
    basis: dict[int, int] = {}
    for vector in vectors:
        for pivot, known in basis.items():
            vector ^= known if vector >> pivot & 1 else 0
        if vector:
            top = vector.bit_length() - 1
            basis = {pivot: v ^ vector if v >> top & 1 else v for pivot, v in basis.items()}
            basis[top] = vector
    return basis


def solve_words(names: Sequence[str], texts: Iterable[str]) -> list[list[int]]:
    """The runs on which words such as "ABD", "I = -ABC" or "D = AB" hold, in standard order."""
    equations = []
    for text in map(str, texts):
        first, *others = (_signed_word(side, names) for side in text.split("="))
        equations += [first ^ other for other in others] or [first]
    basis = reduce_bits(equations)
    if 0 in basis:
        raise InputError("the words contradict each other: their product is I = -I")
    free = [bit for bit in range(1, len(names) + 1) if bit not in basis]
    check_size(2 ** len(free), len(names))
    runs = []
    for number in range(2 ** len(free)):
        low = 1 + sum((~number >> place & 1) << bit for place, bit in enumerate(free))
        low += sum((word & low).bit_count() % 2 << pivot for pivot, word in basis.items())
        runs.append([-1 if low >> bit & 1 else 1 for bit in range(1, len(names) + 1)])
    return runs


def _signed_word(text: str, names: Sequence[str]) -> int:
    """Bit 0 is set for a minus sign, and bit i for the i-th factor."""
    text = text.strip()
    if not (word := text[1:] if text.translate(DASHES).startswith(("+", "-")) else text):
        raise InputError(f"{excerpt(text)} is not a word such as ABD or D = AB")
    monomial = read_monomial(spell_out(word.strip(), names), names)
    negative = text.translate(DASHES).startswith("-")
    return negative + sum(power % 2 << bit for bit, power in enumerate(monomial, 1))
