import pytest

from foundations.domain.errors import InputError
from foundations.domain.json_input import read_json


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_what_windows_editors_save_is_read(encoding):
    assert read_json('{"name": "粘土"}'.encode(encoding)) == {"name": "粘土"}


def test_brackets_in_text_are_no_nesting():
    assert read_json(b'["\\"' + b"[" * 100 + b'"]') == ['"' + "[" * 100]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "line 1, column 1"),
        (b'{\n"a": }', "line 2, column 6"),
        ('{"name": "粘土"}'.encode("cp932"), "Save it as UTF-8"),
        (b"[" * 5000, "nested more than 32"),
        (b"1" * 5000, "too many digits"),
        (b'{"a": {"qu_kpa": 1, "qu_kpa": 2}}', "qu_kpa: This key is given twice"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_json_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_json(content)
