"""Small boring files with the quirks of real ones."""

import io
import zipfile

from foundations.importers import read_files

_LAYER_TAGS = {
    "1.10": ("地質区分", "深度", "地質名称1"),
    "2.10": ("土質岩種区分", "下端深度", "土質岩種区分1"),
    "3.00": ("岩石土区分", "下端深度", "岩石土名"),
    "4.00": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
    "5.00": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
}


def element(tag, **children):
    return f"<{tag}>" + "".join(f"<{tag}_{k}>{v}</{tag}_{k}>" for k, v in children.items()) + f"</{tag}>\n"


def boring_xml(
    version="3.00", name="Ｂ－１", layers=((2, "盛土"), (9, "砂質シルト")), tests=((1.15, 3, 30, ""),), water=()
):
    tag, bottom, soil = _LAYER_TAGS[version]
    body = [element(tag, **{bottom: depth, soil: text}) for depth, text in layers]
    body += [element("標準貫入試験", 開始深度=d, 合計打撃回数=b, 合計貫入量=p, 備考=r) for d, b, p, r in tests]
    body += [element("孔内水位", 孔内水位=level, 水位種別備考=remark) for level, remark in water]
    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED0300.DTD">\n'
        f'<ボーリング情報 DTD_version="{version}"><標題情報><ボーリング名>{name}</ボーリング名>'
        f"<孔口標高>3.20</孔口標高></標題情報>\n<コア情報>\n{''.join(body)}</コア情報></ボーリング情報>"
    )


SOIL_TESTS = """<?xml version="1.0" encoding="Shift_JIS"?>
<SOILTESTLIST DTD_version="3.00"><標題情報><位置情報><地点名>B-1</地点名></位置情報></標題情報>
<試験情報><試料番号>T-1</試料番号><上端深度>4.0</上端深度><下端深度>4.8</下端深度><湿潤密度>1.600</湿潤密度>
<一軸圧縮強さ>40</一軸圧縮強さ><一軸圧縮強さ>50</一軸圧縮強さ><一軸圧縮強さ>-1</一軸圧縮強さ><間隙比>-1</間隙比></試験情報>
</SOILTESTLIST>"""

AGS4 = """"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_GL","LOCA_FDEP"
"UNIT","","m","m"
"TYPE","ID","2DP","2DP"
"DATA","BH1","4.25","12.00"
"DATA","BH2","Null","3.00"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"DATA","BH1","2.00","12.00","Stiff grey sandy
CLAY with 2"" flints"
"DATA","BH1","0.00","2.00","MADE GROUND: brown SAND"
"DATA","BH2","0.00","3.00","Dense sandy GRAVEL"

"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL","ISPT_MAIN","ISPT_NPEN","ISPT_REP"
"UNIT","","m","","","mm",""
"DATA","BH1","3.00","12","12","450","N=12"
"DATA","BH1","6.00","","50","430",""
"DATA","BH1","9.00","","","","50 (7,12/50 for 100mm)"

"GROUP","WSTG"
"HEADING","LOCA_ID","WSTG_DPTH"
"UNIT","","m"
"DATA","BH1","3.50"

"GROUP","TRIT"
"HEADING","LOCA_ID","SAMP_TOP","TRIT_CU","TRIT_BDEN"
"UNIT","","m","MPa","Mg/m3"
"DATA","BH1","5.00","0.08","2.00"
"""

AGS3 = """"**HOLE"
"*HOLE_ID","*HOLE_GL",
"*HOLE_FDEP","*?HOLE_STAT"
"<UNITS>","ft",
"m",""
"BH1","10","12",""

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"
"<UNITS>","m","m",""
"BH1","0","12","Very stiff grey CL"
"<CONT>","","","AY"

"**ISPT"
"*HOLE_ID","*ISPT_TOP","*ISPT_NVAL"
"<UNITS>","m",""
"BH1","2","17"
"BH1","4","50/0.275"
"""

TABLE = [
    ["下端深度(m)", "土質名", "qu (kN/m2)", "試験深度(m)", "N値"],
    [1.8, "盛土", None, 1.15, 4],
    [3.9, "シルト質粘土", 45.5, 2.15, "自沈"],
    [5.5, "砂礫", None, 3.15, 2],
    [None, None, None, 5.15, "50/12"],
]


def as_text(rows, separator=",", decimal=".", newline="\r\n"):
    def cell(value):
        text = "" if value is None else str(value).replace(".", decimal) if isinstance(value, float) else str(value)
        return f'"{text}"' if separator in text else text

    return newline.join(separator.join(map(cell, row)) for row in rows) + newline


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def read(data, mappings=None, name="log"):
    return read_files([(name, data.encode() if isinstance(data, str) else data)], mappings)


def only_boring(data, mappings=None):
    reading = read(data, mappings)
    assert not reading.refusals
    assert not reading.questions
    (found,) = reading.borings
    return found.boring


def warned(data):
    return "\n".join(map(str, read(data).all_warnings))


def refused(data):
    reading = read(data)
    assert not reading.borings
    return "\n".join(map(str, reading.refusals))


def layers_of(boring):
    return [(layer.bottom_m, layer.soil) for layer in boring.layers]


def drives_of(boring):
    return [(test.depth_m, test.blows, test.penetration_mm) for test in boring.spt]
