import pytest

from widgets.fields import typed_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2.5", 2.5),
        ("2,5", 2.5),
        ("0,125", 0.125),
        ("1 500", 1500),
        ("1,500,000", 1.5e6),
        ("1,500.5", 1500.5),
        ("−3", -3),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert typed_number(text) == value


@pytest.mark.parametrize(
    ("text", "message"), [("1,500", "could be either"), ("inf", "not a number"), ("1.2.3", "not a number")]
)
def test_what_is_unclear_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        typed_number(text)
