"""The progress bar."""

from pdmtp.progress import Progress


def test_bytes_are_shown_as_megabytes_and_the_last_count_is_drawn(capsys):
    with Progress(8_000_000, "bytes", True, label="Reading") as bar:
        bar.update(0)
        for _ in range(4):
            bar.advance(2_000_000)
    last = capsys.readouterr().err.split("\r")[-1]
    assert last == f"Reading [{'#' * 30}] 8 of 8 MB, 0:00 left\n"


def test_without_a_total_the_count_is_shown(capsys):
    with Progress(None, "rows", True) as bar:
        bar.advance(1234)
    assert capsys.readouterr().err.endswith("\r1,234 rows\n")
