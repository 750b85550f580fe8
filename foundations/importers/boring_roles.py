"""What the columns of a boring's table can hold, and the headers by which each is known."""

from foundations.domain.text import _
from foundations.importers import header_units as units
from foundations.importers.columns import Role

_DEPTH = "(?:depth|深度|深さ)"
_SPT = "(?:i?spt|標準貫入試験|標準貫入|貫入試験)"

ROLES = (
    Role(
        "name",
        _("Hole name"),
        "(?:bore)?hole(?:id|no|name|number|ref)?|(?:boring|bh|loca|location|point)(?:id|no|name|number)?|name"
        "|ボーリング(?:名|番号|no|孔名|孔|孔番号?)?|孔名|孔番号?|孔no|地点(?:名|番号)?|調査地点",
        caption=True,
    ),
    Role(
        "ground_elevation_m",
        _("Ground elevation"),
        "(?:ground|surface|collar|groundsurface)(?:level|elevation|elev|rl)|(?:loca|hole)?gl|孔口標高|地盤高|地盤標高|地表面?標高",
        units.METRES,
        caption=True,
    ),
    Role("level", _("Elevation (not used)"), "elevation|elev|level|rl|z|標高", units.METRES, caption=True),
    Role(
        "groundwater_depth_m",
        _("Water level below ground"),
        "(?:groundwater|water(?=level|table|depth))(?:level|table)?(?:depth)?(?:belowground)?|depthto(?:ground)?water|gw[lt]|(?:地下|孔内)?水位(?:深度)?",
        units.METRES,
        caption=True,
    ),
    Role("water_reading_m", _("Water reading"), "waterreading|水位測定値", units.METRES, caption=True),
    Role(
        "total_depth_m",
        _("Depth of the hole"),
        "(?:final|total|hole)depth|(?:loca|hole)fdep|総?(?:掘進|削孔)長",
        units.METRES,
        caption=True,
    ),
    Role("n_cap", _("Highest N"), "highestn|ncap|n値の?上限", caption=True),
    Role("x_m", _("X (east)"), "xeast|eastings?|(?:loca|hole)nate|x東", units.METRES, caption=True),
    Role("y_m", _("Y (north)"), "ynorth|northings?|(?:loca|hole)natn|y北", units.METRES, caption=True),
    Role("latitude_deg", _("Latitude"), "lat(?:itude)?|緯度|北緯", units.DEGREES, caption=True),
    Role("longitude_deg", _("Longitude"), "long?(?:itude)?|経度|東経", units.DEGREES, caption=True),
    Role(
        "test_depth_m",
        _("Depth at which the test starts"),
        f"(?:{_SPT}|test|start|試験|測定|貫入|n値)(?:開始|start)?{_DEPTH}|開始深度|depthof(?:spt|test)|{_SPT}top",
        units.METRES,
    ),
    Role(
        "bottom_m",
        _("Bottom depth of the layer"),
        f"(?:layer|geol|地?層の?)?(?:bottom|base|lower|下端|下限|下面|底面){_DEPTH}?|to{_DEPTH}?|enddepth|層?境界深度|至"
        f"|{_DEPTH}(?:to|(?:to|of)?(?:bottom|base)|下端|下限|至)|(?:bottom|base)oflayer",
        units.METRES,
    ),
    Role(
        "top_m",
        _("Top depth of the layer or sample"),
        f"(?:layer|geol|地?層の?)?(?:top|upper|上端|上限|上面){_DEPTH}?|from{_DEPTH}?|自|sampledepth|採取深[度さ]"
        f"|{_DEPTH}(?:from|(?:to|of)?top|上端|上限|自)|topoflayer",
        units.METRES,
    ),
    Role("depth", _("Depth"), f"(?:layer|地?層)?{_DEPTH}(?:bgl|belowground)?", units.METRES),
    Role("thickness_m", _("Thickness of the layer"), "(?:layer)?thickness|thick|地?層厚|厚さ|層の厚さ", units.METRES),
    Role(
        "description",
        _("Soil name"),
        "soil(?:name|description)?|(?:layer|geol|strat(?:a|um)|material)?desc(?:ription)?|strat(?:a|um)|material"
        "|lithology|geology|(?:現場)?土質名?称?|地質名?称?|地層名|土層名|岩石土名|工学的地質区分名(?:現場土質名)?",
    ),
    Role(
        "soil",
        _("Soil class"),
        "soil(?:class(?:ification)?|type)|class|uscs|(?:simple)?lith|(?:土質|地質)(?:区分|分類|種別)|土質岩種区分|土の種類",
    ),
    Role("behaves_as", _("Behaves as"), "behavesas|計算上の区分"),
    Role("n_value", _("Design N of the layer"), "(?:design|mean|average|avg|設計|平均|代表)(?:spt)?n(?:value|値|ち)?"),
    Role("n", _("N-value"), f"{_SPT}?(?:実測|測定)?n(?:value|val|値|ち|spt)?|{_SPT}(?:value|result)?"),
    Role(
        "blows",
        _("Blows"),
        f"{_SPT}?(?:blows?(?:counts?)?(?:(?:per)?(?:ft|foot|300mm|30cm))?|n(?:o|umber)ofblows|(?:合計)?打撃回?数)",
    ),
    Role("penetration_mm", _("Penetration"), f"{_SPT}?(?:penetration|pen|(?:合計)?貫入[量長])", units.MILLIMETRES),
    Role(
        "qu_kpa",
        _("Unconfined strength qu"),
        "qu値?|ucs|(?:unconfined(?:compressi(?:ve|on))?strength|一軸圧縮強[さ度])(?:qu)?",
        units.KILOPASCALS,
    ),
    Role(
        "cu_kpa",
        _("Undrained strength cu"),
        "[cs]u|(?:undrained(?:shear)?strength|非排水せん断強[さ度])(?:[cs]u)?",
        units.KILOPASCALS,
    ),
    Role(
        "unit_weight_kn_m3",
        _("Total unit weight γ"),
        "(?:γ|ρ|gamma)t?|(?:(?:total|bulk|wet)?(?:unit(?:weight|wt)|density)|(?:湿潤)?(?:単位体積重量|単位重量|密度))(?:[γρ]t?)?",
        units.UNIT_WEIGHTS,
    ),
    Role("mv_m2_kn", _("Compressibility mv"), "mv|(?:compressibility|体積圧縮係数)(?:mv)?", units.COMPRESSIBILITIES),
    Role(
        "cv_m2_day",
        _("Consolidation coefficient cv"),
        "cv|(?:consolidationcoefficient|圧密係数)(?:cv)?",
        units.CONSOLIDATION_RATES,
    ),
    Role(
        "kh_kn_m3",
        _("Lateral subgrade modulus kh"),
        "kh|(?:lateralsubgrademodulus|水平(?:方向)?地盤反力係数)(?:kh)?",
        units.SUBGRADE_MODULI,
    ),
    Role(
        "friction_kpa",
        _("Limiting friction for capacity"),
        "(?:limiting)?frictionforcapacity|極限周面摩擦力度|支持力用の最大周面摩擦力度",
        units.KILOPASCALS,
    ),
    Role(
        "drag_friction_kpa",
        _("Limiting friction for drag fm"),
        "(?:limiting)?frictionfordrag(?:fm)?|負の摩擦力度(?:fm)?",
        units.KILOPASCALS,
    ),
    Role("no_support", _("Gives no support"), "(?:gives)?nosupport|支持力を見込まない"),
    Role("sample", _("Sample"), "sample(?:name|no|id|ref)?|試料(?:名|番号|no)?"),
    Role("void_ratio", _("Void ratio e"), "(?:voidratio|間隙比)(?:e0?)?|e0"),
    Role("compression_index", _("Compression index Cc"), "cc|(?:compressionindex|圧縮指数)(?:cc)?"),
    Role(
        "yield_stress_kpa",
        _("Consolidation yield stress pc"),
        "pc|(?:(?:consolidation)?yieldstress|preconsolidation(?:pressure|stress)|圧密降伏応力)(?:pc)?",
        units.KILOPASCALS,
    ),
)
BY_KEY = {role.key: role for role in ROLES}

HOLE_VALUES = ("ground_elevation_m", "n_cap", "x_m", "y_m", "latitude_deg", "longitude_deg")
LAYER_VALUES = ("qu_kpa", "unit_weight_kn_m3", "mv_m2_kn", "cv_m2_day", "kh_kn_m3", "friction_kpa", "drag_friction_kpa")
SAMPLE_VALUES = ("qu_kpa", "unit_weight_kn_m3", "void_ratio", "compression_index", "yield_stress_kpa")
