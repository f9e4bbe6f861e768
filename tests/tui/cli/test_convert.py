import pytest

from tests.support import plait


@pytest.fixture
def here(tmp_path):
    (tmp_path / "corpus.txt").write_text("the red house ||| huset rött\n\nyes ||| ja\n")
    (tmp_path / "gold.txt").write_text("0-0 1?1 2-0\n")
    return tmp_path


def convert(here, line, stdin=None):
    return plait("convert", *line.split(), cwd=here, stdin=stdin)


def test_text_and_links_travel_through_a3_with_the_loss_said(here):
    done = convert(here, "corpus.txt --links gold.txt --to a3")
    assert done.stderr == "plait: warning: A3 cannot hold 1 possible link: left out\n"
    assert convert(here, "- --to pharaoh", done.stdout).stdout == "0-0 2-0\n\n\n"
    assert convert(here, "- --to bitext", done.stdout).stdout == "the red house ||| huset rött\n ||| \nyes ||| ja\n"


def test_links_convert_without_a_corpus(here):
    assert convert(here, "gold.txt -o out.naacl").returncode == 0
    assert (here / "out.naacl").read_text() == "1 1 1 S\n1 2 2 P\n1 3 1 S\n"


def test_a_format_of_two_files_names_them(here):
    done = convert(here, "corpus.txt --to text -o out --languages en,sv")
    assert done.stderr == "plait: wrote out.en, out.sv\n"
    assert 'xml:lang="sv"><seg>ja<' in convert(here, "out.en out.sv --to tmx").stdout


def test_one_pair_as_a_picture(here):
    assert ">rött<" in convert(here, "corpus.txt --links gold.txt --to svg --pair 1").stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("corpus.txt --to word", "there is no format 'word'; choose from bitext"),
        ("corpus.txt --to pharaoh", "--links"),
        ("corpus.txt --to conllu", "needs -o FILE"),
        ("corpus.txt --to tsv -o corpus.txt", "is also an input"),
        ("corpus.txt --to svg", "--pair N"),
    ],
)
def test_a_mistake_gets_one_line(here, line, message):
    done = convert(here, line)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert message in done.stderr
