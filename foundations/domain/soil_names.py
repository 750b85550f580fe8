"""The soil class that a free-text soil name stands for, in Japanese or English."""

import itertools
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, cast

from foundations.domain.boring import SOIL_LABELS, Soil, SoilGroup
from foundations.domain.text import Text, _

_Kind = Soil | Literal["hard_clay"]
_LONGEST_NAME = 4000


@dataclass(frozen=True)
class SoilClass:
    """`warning` is set where the engineer should look: no class was found, or the name holds several."""

    soil: Soil
    behaves_as: SoilGroup | None = None
    warning: Text | None = None


def _nouns(**patterns: str) -> str:
    return "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in patterns.items())


# At one position the first pattern wins, so 砂岩 and 砂礫 come before 砂.
_JAPANESE_NOUNS = _nouns(
    fill="盛り?土|埋め?土|埋め?戻し?土?|埋め?立て?土?|表土|客土|耕作?土|改良土|残土|置換土|舗装|路盤|人工材料|廃棄物"
    "|アスファルト|アスコン|コンクリート|砕石|捨て?石|瓦礫|ガレキ|ガラ(?!ス)",
    hard_clay="土丹|ドタン|(?<![未半])固結(?:した)?(?:砂質|粘土質|シルト質)?(?:シルト|粘土|粘性土)",
    organic="高?有機質土|腐[植食蝕]質?土|泥炭|ピート|黒泥|黒[ボぼ][クく]",
    unknown="土砂|風化土|岩屑",
    rock="(?:砂|礫|れき|シルト|粘土)?岩(?![塊砕])|チャート|ホルンフェルス|[ァ-ヶー]{2,8}イト|タフ",
    gravel="礫質土|砂利|礫|れき|レキ|玉石|転石|岩塊|岩砕",
    sand="砂質土|砂|マサ|まさ|シラス|しらす",
    silt="シルト",
    clay="粘性土|粘質土|粘土|ローム|ヘドロ",
)
_MIXED = "(?:混|交)(?:じり|ざり|り|入)?|まじり|マジリ|入り"
_JAPANESE = re.compile(f"(?:{_JAPANESE_NOUNS})(?P<modifier>(?:[片塊分]?の?(?:{_MIXED})|質|状|化|片|を|薄層|の薄層))?")
_JAPANESE_LETTER = re.compile("[ぁ-ヶ一-龥]")
_JOINTS = re.compile(r"[・、,/~〜&+\s。:;]+|および|及び|と")
_BRACKETED = re.compile(r"[(\[【〔][^()\[\]【】〔〕]*[)\]】〕]")

_ENGLISH = re.compile(
    r"\b(?:"
    + _nouns(
        fill=r"made[ -]?ground|(?:back|land)?fill|top ?soil|asphalt|tarmac(?:adam)?|(?:bit)?macadam|bitmac|concrete"
        r"|pavement|paving|hardcore|sub-?base|ballast|brickwork",
        organic=r"peat|muck|gyttja|organic soil|organics?$",
        rock=r"(?:sand|silt|mud|clay|lime|iron|dolo|grit|marl)stone|(?:bed|mud)?rock|chalk|shale|slate|schist|gneiss"
        r"|basalt|gabbro|tuff|breccia|conglomerate|coal|marble|gr[ae]ywacke|chert|gypsum|diabase|volcanics"
        r"|(?:gran|andes|rhyol|dior|granodior|doler|dolom|quartz|argill|phyll|dac|psamm|pel|calcaren|serpentin)ite",
        gravel=r"gravel(?:ly soil)?|cobble|boulder(?! clay)|pebble|shingle",
        sand=r"sand(?:y soil)?",
        silt=r"silt|loess",
        clay=r"clay(?:ey soil)?|cohesive soil|loam",
    )
    + r")s?\b(?![- ](?:size|bound|rich|like|grade\b(?! [ivx\d])))",
    re.IGNORECASE,
)
_MINOR_PARTS = re.compile(r"\.\s|;|\b(?:with|w/|trace|some|little|few|occasional|containing)\b", re.IGNORECASE)
_ENGLISH_JOINT = re.compile(r"\s*(?:and|or|to|[/&+,])\s*", re.IGNORECASE)
_UNIFIED_SYMBOL = re.compile(r"(?:([GS])[WPMC]|([MC])[LH]|(O)[LH]|(P)[Tt])(?:[-/][A-Z]{2})?")
_UNIFIED: dict[str, _Kind] = {"G": "gravel", "S": "sand", "M": "silt", "C": "clay", "O": "organic", "P": "organic"}


@lru_cache(maxsize=1024)
def classify(name: str) -> SoilClass:
    """Classify a name. Keep the name itself as it was written."""
    text = unicodedata.normalize("NFKC", name[:_LONGEST_NAME]).strip()
    if not text:
        return SoilClass("unknown", warning=_("The layer has no soil name. Choose its class."))
    kinds = (_japanese(text) if _JAPANESE_LETTER.search(text) else []) or _english(text)
    shown = name.strip() if len(name) <= 60 else name[:60].strip() + "…"
    if not kinds:
        return SoilClass("unknown", warning=_("“{name}” names no grain size. Choose the class.", name=shown))
    soil: Soil = "rock" if kinds[0] == "hard_clay" else kinds[0]
    warning = None
    if len(set(kinds)) > 1:
        warning = _("“{name}” names several soils. The first is taken: {soil}.", name=shown, soil=SOIL_LABELS[soil])
    return SoilClass(soil, "clayey" if kinds[0] == "hard_clay" else None, warning)


def _kind(match: re.Match[str]) -> _Kind:
    return cast(_Kind, next(kind for kind, found in match.groupdict().items() if found))


def _japanese(text: str) -> list[_Kind]:
    if all(len(piece) == 1 for piece in text.split()):  # 砂　礫, spaced out to fill its cell
        text = "".join(text.split())
    if any(match["fill"] and not match["modifier"] for match in _JAPANESE.finditer(_without_debris(text))):
        return ["fill"]
    return _japanese_heads(_BRACKETED.sub(" ", text)) or _japanese_heads(text)


def _without_debris(text: str) -> str:
    """コンクリート・礫混り砂 is a sand with debris in it, but 盛土・礫混り砂 is fill."""
    return re.sub(f"(?:コンクリート|アスファルト|砕石|ガラ)片?[・、,](?=[^・、,質]{{1,6}}(?:{_MIXED}))", "", text)


def _japanese_heads(text: str) -> list[_Kind]:
    """The governing noun of each soil that the name lists."""
    heads: list[_Kind] = []
    bare = 0  # how many of the last heads stood alone, as 砂利 does in 砂利・礫混り砂
    for part in _JOINTS.split(text):
        matches = list(_JAPANESE.finditer(part))
        if bare and matches and re.search(_MIXED, matches[0]["modifier"] or "") and "互層" not in text:
            del heads[-bare:]
        nouns = [_kind(match) for match in matches if not match["modifier"]]
        if "互層" in part:
            nouns = [_kind(m) for m in _JAPANESE.finditer(part.replace("砂礫", "礫")) if not m["modifier"]]
        else:
            nouns = nouns[-1:]
        nouns = [noun for noun in nouns if noun != "unknown"]
        heads += nouns
        alone = nouns and len(matches) == 1 and matches[0][0] == part
        bare = bare + 1 if alone else 0
    return heads


def _english(text: str) -> list[_Kind]:
    if symbol := _UNIFIED_SYMBOL.fullmatch(text):
        return [_UNIFIED[symbol[symbol.lastindex or 0]]]
    if re.search(r"\bMADE[ -]?GROUND\b|[(\[](?i:(?:\w+ )?(?:fill|made ground|topsoil))\??[)\]]", text):
        return ["fill"]
    text = re.sub("(?<=[A-Z]{4})(?=[a-z]{3})", " ", text)  # PEATwith, where a line break was lost
    plain = _BRACKETED.sub(" ", text)  # (LONDON CLAY) names the formation, not the soil
    lead = _MINOR_PARTS.split(plain, maxsplit=1)[0].strip()
    in_lead = list(_ENGLISH.finditer(lead))
    capitals = [] if plain.isupper() else [match for match in _ENGLISH.finditer(plain) if match[0].isupper()]
    if in_lead and in_lead[0]["fill"] and (in_lead[0].start() == 0 or not capitals):
        return ["fill"]
    # A capital word in a later sentence is the formation: "Stiff grey clay. THANET SAND".
    if capitals and not (in_lead and ". " in plain[in_lead[0].end() : capitals[0].start()]):
        return _english_heads(capitals)
    return _english_heads(in_lead or [m for m in _ENGLISH.finditer(text) if m[0].isupper() or m[0].istitle()])


def _english_heads(matches: Sequence[re.Match[str]]) -> list[_Kind]:
    """The first noun and those joined to it. In "sandstone gravel" the last word governs."""
    heads = [_kind(match) for match in matches[:1]]
    for before, match in itertools.pairwise(matches):
        between = match.string[before.end() : match.start()]
        if not between.strip():
            heads[-1] = _kind(match)
        elif _ENGLISH_JOINT.fullmatch(between) or between.startswith(" and "):
            heads.append(_kind(match))
        else:
            break
    return heads
