import pytest

from tests.support import plait


@pytest.fixture
def run(tmp_path):
    (tmp_path / "forward").write_text("0-1 1-2 1-3 2-0\n\n" * 5)
    (tmp_path / "reverse").write_text("0-1 1-2 2-0\n\n" * 5)
    (tmp_path / "swapped").write_text("1-0 2-1 0-2\n\n" * 5)
    return lambda *arguments, **options: plait("symmetrize", *arguments, cwd=tmp_path, **options)


def test_the_default_grows_the_intersection(run):
    done = run("forward", "reverse")
    assert (done.stdout, done.stderr) == ("0-1 1-2 1-3 2-0\n\n" * 5, "")


def test_reads_a_pipe_and_writes_a_file(run, tmp_path):
    run("-", "reverse", "-m", "intersection", "-o", "out", stdin="0-1 2-2\n\n" * 5)
    assert (tmp_path / "out").read_text() == "0-1\n\n" * 5


def test_a_target_first_file_is_noticed_and_can_be_read(run):
    assert "give --reverse-swapped" in run("forward", "swapped", "-m", "intersection").stderr
    done = run("forward", "swapped", "-m", "intersection", "--reverse-swapped")
    assert (done.stdout, done.stderr) == ("0-1 1-2 2-0\n\n" * 5, "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["forward", "-"], "has 1 pair, but forward has 10"),
        (["forward", "reverse", "-m", "grow"], "choose from forward, reverse, intersection"),
        (["forward", "reverse", "-o", "reverse"], "is also an input"),
        (["-", "-"], "only one of the files"),
    ],
)
def test_refusals(run, arguments, message):
    done = run(*arguments, stdin="0-0\n")
    assert done.returncode and not done.stdout and message in done.stderr


def test_giza_files_show_their_own_order(run, tmp_path):
    heading = "# Sentence pair (1) source length {} target length {} alignment score : 0.1\n"
    (tmp_path / "forward").write_text(heading.format(2, 3) + "la casa roja\nNULL ({ 1 }) red ({ 3 }) house ({ 2 })\n")
    reverse = "red house\nNULL ({ }) la ({ }) casa ({ 2 }) roja ({ 1 })\n"
    (tmp_path / "reverse").write_text(heading.format(3, 2) + reverse)
    assert run("forward", "reverse", "-m", "intersection").stdout == "0-2 1-1\n"
