import pytest

from gridsddp.files import atomic, write, write_together


def test_a_block_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "new" / "result.csv"
    write(path, "old")
    with pytest.raises(KeyboardInterrupt), atomic(path) as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_no_file_is_replaced_unless_all_can_be_written(tmp_path):
    first = tmp_path / "first"
    write(first, "old")
    with pytest.raises(OSError, match="cannot write") as error:
        write_together({first: "new", first / "second": b"new"})
    assert error.value.filename == str(first / "second")
    assert first.read_text() == "old"
