"""The five papers."""

from dataclasses import dataclass
from functools import cache

from foundations.domain.text import Text, _

_EQUATION, _TABLE, _SECTION = _("{paper}, eq. {number}"), _("{paper}, table {number}"), _("{paper}, §{number}")


@cache
def _place(template: Text, paper: Text, number: str) -> Text:
    return Text(template.template, {"paper": paper, "number": number})


@dataclass(frozen=True)
class Source:
    short: Text
    citation: Text

    def eq(self, number: str) -> Text:
        return _place(_EQUATION, self.short, number)

    def table(self, number: str) -> Text:
        return _place(_TABLE, self.short, number)

    def section(self, number: str) -> Text:
        return _place(_SECTION, self.short, number)


TAKAHASHI = Source(
    _("Takahashi 1985"),
    _(
        "Takahashi, K. (1985). 沈下地盤中の単杭の挙動に関する実験的研究 (Behavior of single piles in subsiding "
        "ground). Technical Note of the Port and Harbour Research Institute, No. 533."
    ),
)
ITO = Source(
    _("Ito et al. 2008"),
    _(
        "Ito, A., Ogura, H., Tanaka, Y. and Han, H. (2008). "
        "節杭を用いたプレボーリング根固め工法杭の荷重－沈下量関係の推定方法 "
        "(Estimation of load-settlement relations on preboring nodular piles)."
    ),
)
HIRAYAMA_1 = Source(
    _("Hirayama et al. 1997, part 1"),
    _(
        "Hirayama, H., Kanai, S. and Kihara, R. (1997). "
        "埋込み節杭の荷重-沈下解析 (その1: 荷重伝達関数の定数に関する統計的解析)."
    ),
)
HIRAYAMA_2 = Source(
    _("Hirayama et al. 1997, part 2"),
    _(
        "Hirayama, H., Kanai, S. and Kihara, R. (1997). "
        "埋込み節杭の荷重-沈下解析 (その2: 荷重伝達法解析に基づく修正定数算定式)."
    ),
)
HIRAYAMA_3 = Source(
    _("Hirayama et al. 1997, part 3"),
    _("Hirayama, H., Kanai, S. and Kihara, R. (1997). 埋込み節杭の荷重-沈下解析 (その3: 杭頭ばね定数の簡便計算法)."),
)
JSCA = Source(
    _("JSCA"),
    _(
        "JSCA foundation and ground group (基礎地盤系部会). Paper on the pile head spring under long-term load, "
        "part 2 (title, authors and year not in the copy read)."
    ),
)
THIN_LAYER = Source(
    _("Thin-layer paper"),
    _(
        "Paper on the tip resistance of steel pipe piles on a thin bearing layer "
        "(title, authors and year not in the copy read)."
    ),
)
