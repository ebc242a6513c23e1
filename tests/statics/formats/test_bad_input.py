"""Generated bad input. Each reader either reads it or raises ModelError, with words in it."""

import re

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from statics import ModelError
from statics.base.disk import decode
from statics.editing.surveys.points import read_points
from statics.formats.reader import from_text
from statics.formats.writer import to_text
from statics.views.teaching.goals import marks
from thrustline.base.examples import EXAMPLES, LESSONS, examples

MORE = settings(max_examples=5 * settings().max_examples)
ODD = st.sampled_from(
    [
        *("", "0", "-1", "1e308", "1e-300", "nan", "inf", "9" * 400, "1,5", "true", "1979-05-27"),
        *('""', '"x"', '"""', "[]", "[[]]", "[1]", "[1, 2, 3]", '["A", "A"]', "{}", "{ a = 1 }"),
        *("[lesson]", "[[part]]", "[part.nodes]", "=", ";", ".", "<", "\n", "\t", "\0", "é", "٣"),
    ]
)


@st.composite
def mangled(draw, texts):
    """With a few words replaced, or lines lost or doubled, or cut short."""
    text = draw(st.sampled_from(texts))
    for _ in range(draw(st.integers(1, 3))):
        pattern = draw(st.sampled_from([r"[\w.-]+", r"(?<== ).*", r"-?\d[\d.]*", r".*\n", r"\W"]))
        if found := list(re.finditer(pattern, text)):
            start, end = found[draw(st.integers(0, len(found) - 1))].span()
            other = draw(ODD | st.sampled_from(found).map(lambda x: x[0]))
            text = text[:start] + other + text[end:] * (draw(st.integers(0, 12)) > 0)
    return text


def texts(folder):
    return [to_text(made) for made in examples(folder).values() if len(made.parts) < 5]


ARCH = texts(EXAMPLES)[0]


def read(reader, text):
    try:
        return reader(decode(text.encode()))
    except ModelError as error:
        said = str(error)
    assert re.search(r"[a-z]+ [a-z]+.*[.”]$", said, re.DOTALL)
    assert len(said) < 900
    return None


@MORE
@given(mangled(texts(EXAMPLES)))
def test_models(text):
    if made := read(from_text, text):
        assert from_text(to_text(made)) == made


@MORE
@given(mangled([text[text.index("[lesson]") :] for text in texts(LESSONS)]))
def test_lessons(text):
    made = read(from_text, ARCH + text)
    if made and made.lesson:
        assert [mark.goal for mark in marks(made)] == list(made.lesson.goals or ())


TABLES = [
    "x,y\n0,0\n1.5,2\n3,0\n",
    "Survey\n\nno;x [mm];z [mm]\n1;0,5;0\n2;10;2,25\n",
    "0\t0\n1\t1\n",
]


@MORE
@given(mangled(TABLES) | st.text(max_size=40).filter(str.isprintable))
def test_points(text):
    if found := read(read_points, text):
        assert np.isfinite(found[0]).all()
        assert found[0].shape[1] == 2
