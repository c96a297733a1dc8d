from helpers import EMF_HEADER, found


def test_no_comment_hides_that_a_file_ends_after_its_headers():
    assert found(EMF_HEADER + "# alnlint: ignore-file\n") == [(1, "headers-without-blocks")]
