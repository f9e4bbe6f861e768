import pytest

from engine import PlaitError
from engine.aligners import METHODS, find_method
from engine.aligners.training import align_with
from engine.formats import ReadOptions
from engine.jobs.progress import ignore_progress
from tests.support import corpus_of


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_defaults_survive_being_typed_into_a_form(method):
    assert method.settings({field.name: field.spell(field.default) for field in method.fields}) == method.settings({})


def test_one_flag_has_one_type_in_every_method():
    types = {(field.name, field.type) for method in METHODS.values() for field in method.fields}
    assert len(types) == len(dict(types))


@pytest.mark.parametrize("text", ["nan", "1.5", "-1", "high", ""])
def test_a_bad_value_names_the_setting_and_its_range(text):
    with pytest.raises(PlaitError, match=rf"threshold must be a number from .* up to .*, not '{text}'"):
        find_method("joint").settings({"threshold": text})


def test_the_signature_names_what_can_change_the_links():
    method = find_method("joint")
    assert method.signature(method.settings({"threshold": "0.77", "threads": 1})).startswith("joint|threshold:0.77|v")


def test_training_text_teaches_but_is_not_in_the_result(tmp_path):
    words = dict(zip("abcdefgh", "pqrstuvw", strict=True))
    lines = [f"{x} {y} ||| {words[y]} {words[x]}\n" for x in words for y in words if x != y]
    (tmp_path / "more").write_text("".join([*lines, *(f"{x} ||| {y}\n" for x, y in words.items())] * 5))
    run = align_with("joint", corpus_of("a b ||| q p"), {"train": tmp_path / "more"}, ReadOptions(), ignore_progress)
    assert [alignment.links for alignment in run.links] == [{(0, 1), (1, 0)}]
