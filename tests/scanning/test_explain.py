import pytest

from helpers import EMF_HEADER, errors

TABLE = "# gnomap-version 1\nsource\tant\t2L\t1..9000\n"


def error_in(text, format):
    (diagnostic,) = errors(text, format)
    return diagnostic


@pytest.mark.parametrize(
    ("format", "text", "name"),
    [
        ("maf", "##maf version=1\na\ns ant.c1 first try 0 4 + 9 ACGT\n", "ant.c1 first try"),
        ("layout", ">contig one 1 1 4\nr1 + 4 1 0 0\n", "contig one"),
        ("layout", ">c1 1 1 4\nleft read + 4 1 0 0\n", "left read"),
        ("emf", f"{EMF_HEADER}SEQ Red ant c1 3 3 1 (chr_length=9)\nDATA\nA\n//\n", "Red ant"),
    ],
)
def test_a_blank_in_a_name_is_reported_on_the_whole_name(format, text, name):
    diagnostic = error_in(text, format)
    assert "blank" in diagnostic.message
    line = text.splitlines()[diagnostic.line - 1]
    assert line[diagnostic.column - 1 : diagnostic.end_column - 1] == name


@pytest.mark.parametrize("row", ["s ant.c1 0 0 4 + 9 ACGT", "s ant.c1 0 4 + 9 AC GT"])
def test_a_surplus_field_is_not_taken_for_part_of_a_name(row):
    assert error_in(f"##maf version=1\na\n{row}\n", "maf").message == "expected 7 fields, found 8"


def test_a_blank_before_a_name_is_not_called_a_control_character():
    message = error_in("> c1 1 1 4\nr1 + 4 1 0 0\n", "layout").message
    assert "blank" in message and "control" not in message


def test_a_control_character_in_a_field_is_named():
    diagnostic = error_in(f"{TABLE}gene\ta\x07b\t-\t1..5\n", "gnomap")
    assert "control character" in diagnostic.message
    assert (diagnostic.column, diagnostic.end_column) == (7, 8)


@pytest.mark.parametrize(
    ("format", "text", "help"),
    [
        (
            "gnomap",
            f"{TABLE}gene\ta\t-\tJoin(1..5,7..9)\n",
            "operators are in lower case: 'join(1..5,7..9)'",
        ),
        (
            "maf",
            "##maf version=1\na\ns a.c 0 1 + 9 A\ni a.c i 3 C 0\n",
            "write it in capitals: 'I'",
        ),
    ],
)
def test_a_keyword_in_the_wrong_case(format, text, help):
    assert error_in(text, format).help == help


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">c 1\nr + 9 1 0 0\n", "expected contig start, found nothing more"),
        (">c 1 1 9\nr + 9 1 0\n", "expected right clip, found nothing more"),
        (">c 1 1 9\nr,+,9,1,0,0\n", "the fields are separated by commas"),
        (">c;1;1;9\nr + 9 1 0 0\n", "the fields are separated by semicolons"),
    ],
)
def test_a_line_with_too_few_fields(text, message):
    assert error_in(text, "layout").message == message
