import random
import sys

import pytest

from foundations.exporters.boring_table import template_csv, template_xlsx
from foundations.importers import read_files
from foundations.importers.limits import MAX_FILE_BYTES
from tests.boring_files import AGS3, AGS4, SOIL_TESTS, TABLE, as_text, boring_xml, read, refused, zipped

DELIVERY = {
    "BORING/DATA/BED0001.XML": boring_xml().encode("cp932"),
    "BORING/DATA/BED0002.XML": boring_xml(name="B-2")[:-30].encode("cp932"),
    "BORING/TEST/STB0001.XML": SOIL_TESTS.encode("cp932"),
    "INDEX_D.XML": "<gyomudata/>",
    "REPORT/報告書.pdf": "%PDF",
    "REPORT/costs.csv": "item,yen\nrig,100\n",
    "__MACOSX/._BED0001.XML": "\0",
    "more.zip": zipped({"site.ags": AGS3}),
}


def test_a_delivery_gives_its_holes_each_with_its_own_file():
    reading = read(zipped(DELIVERY), name="d.zip")
    assert [found.file_name for found in reading.borings] == [
        "d.zip/BORING/DATA/BED0001.XML",
        "d.zip/more.zip/site.ags",
    ]
    assert reading.borings[0].file_bytes == DELIVERY["BORING/DATA/BED0001.XML"]
    assert reading.borings[0].boring.layers[1].qu_kpa == 45
    assert [refusal.file for refusal in reading.refusals] == ["d.zip/BORING/DATA/BED0002.XML"]
    assert "INDEX_D.XML, 報告書.pdf, costs.csv" in str(reading.warnings[0])
    assert not reading.questions


def test_names_zipped_on_japanese_windows_are_decoded():
    data = zipped({"XXXX.ags": AGS3}).replace(b"XXXX", "地質".encode("cp932"))
    assert read(data).borings[0].file_name == "log/地質.ags"


def test_limits():
    assert "larger than 50 MB" in refused(bytes(MAX_FILE_BYTES + 1))
    assert "more than 2000 files" in refused(zipped({f"{i}.txt": "" for i in range(2001)}))
    assert "more than 200 MB" in refused(zipped(dict.fromkeys("abcde", bytes(41 << 20))))
    assert "nested" in refused(zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d.ags": AGS3})})})}))
    assert "damaged" in refused(zipped(DELIVERY)[:-40])


SAMPLES = {
    "xml": boring_xml(water=[(1.4, "")]).encode(),
    "soil tests": SOIL_TESTS.encode(),
    "ags4": AGS4.encode(),
    "ags3": AGS3.encode(),
    "csv": as_text(TABLE).encode("cp932"),
    "template": template_csv(),
    "xlsx": template_xlsx(),
    "zip": zipped(DELIVERY),
}
SPLICES = [
    *(text.encode() for text in ("-", "1e999", "1e300", "9" * 30, "٣", "²", "{x}", "\r", "\n", "0", "-0")),
    *(bytes([b]) for b in b'",;<>&/.\0\xff'),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 4)):
        at, other = (chance.randrange(len(data) + 1) for _ in range(2))
        splice = chance.choice([b"", chance.choice(SPLICES), data[other : other + 40], chance.randbytes(1)])
        data = data[:at] + splice + data[at + chance.choice([0, 1, 1, 5, len(splice)]) :]
    return data


@pytest.mark.parametrize("sample", SAMPLES)
def test_no_mutation_crashes_a_reader_or_goes_unanswered(sample):
    chance = random.Random(sample)
    for _ in range(250):
        files = [("log", mutated(SAMPLES[sample], chance))]
        reading = read_files(files)
        assert reading.borings or reading.refusals or reading.questions
        answers = {question.key: chance.choice(list(question.choices)) for question in reading.questions}
        reading = read_files(files, answers) if answers else reading
        assert reading.borings or reading.refusals or reading.questions


def calls_to_read(data):
    """Work counted in calls, which a busy machine does not change."""
    calls = 0

    def count(*_event):
        nonlocal calls
        calls += 1

    sys.setprofile(count)
    try:
        assert read(data).borings
    finally:
        sys.setprofile(None)
    return calls


@pytest.mark.parametrize(
    "make",
    [
        lambda n: boring_xml(layers=[(i + 1, "砂") for i in range(n)], tests=[(i, 5, 30, "") for i in range(n)]),
        lambda n: AGS3 + "".join(f'"H{i}","1","5"\n' for i in range(n)),
        lambda n: "Hole,Depth,N\n" + "".join(f"H{i // 2},{i},5\n" for i in range(n)),
        lambda n: "".join(f"Hole,H{i}\nBottom,Soil\n3,sand\n" for i in range(n)),
        lambda n: zipped({f"{i}/{k}.xml": v for i in range(n) for k, v in enumerate((boring_xml(), SOIL_TESTS))}),
    ],
    ids=["xml", "ags", "csv", "stacked tables", "zip"],
)
def test_ten_times_the_input_is_ten_times_the_work(make):
    read(make(2))
    assert calls_to_read(make(300)) < 12 * calls_to_read(make(30))
