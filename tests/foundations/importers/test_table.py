import pytest

from foundations.domain.text import _
from foundations.exporters.spreadsheet import xlsx_bytes
from foundations.importers.columns import Role, find_tables
from foundations.importers.header_units import KILONEWTONS, MILLIMETRES
from foundations.importers.table import read_sheets

ROLES = [
    Role("load", _("Load"), "load|荷重", KILONEWTONS),
    Role("settlement", _("Settlement"), "settlement|沈下量", MILLIMETRES),
]


@pytest.mark.parametrize(
    "data",
    [
        "荷重（ｔｆ）\t沈下量（ｃｍ）\n１００\t０．２５\n",
        "Load[tf]   Settlement[cm]\n 100   0.25\n",
        b"sep=;\nTest 4\n\nload_tf;Settlement in cm\n100;0,25\n",
        xlsx_bytes({"Test": [["Load", "Settlement"], ["tf", "cm"], [100, 0.25]]}),
    ],
    ids=["pasted", "spaces", "semicolons", "xlsx"],
)
def test_any_table_gives_numbers_in_the_roles_units(data):
    (table,) = find_tables(read_sheets(data)[0], ROLES)
    (row,) = table.rows
    assert [table.number(row, table.column(key)) for key in ("load", "settlement")] == [980.665, 2.5]


def test_an_open_quote_costs_only_its_own_line():
    (sheet,) = read_sheets('a,b\n1,"x\n2,y\n3,"z"\n')
    assert [row.cells for row in sheet.rows] == [("a", "b"), ("2", "y"), ("3", "z")]
    assert "line 2" in sheet.warnings[0]
