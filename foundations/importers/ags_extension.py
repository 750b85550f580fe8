"""Headings that an exported AGS 4 file adds, through its DICT group, for values that the standard has no place for."""

LOCA = {"LOCA_NCAP": "n_cap", "LOCA_GWLD": "groundwater_depth_m"}
GEOL = {
    "GEOL_CLAS": "soil",
    "GEOL_BEHV": "behaves_as",
    "GEOL_DESN": "n_value",
    "GEOL_QU": "qu_kpa",
    "GEOL_UWT": "unit_weight_kn_m3",
    "GEOL_MV": "mv_m2_kn",
    "GEOL_CV": "cv_m2_day",
    "GEOL_KH": "kh_kn_m3",
    "GEOL_FRIC": "friction_kpa",
    "GEOL_DRAG": "drag_friction_kpa",
    "GEOL_NSUP": "no_support",
}
SAMP = {
    "SAMP_QU": "qu_kpa",
    "SAMP_UWT": "unit_weight_kn_m3",
    "SAMP_VOID": "void_ratio",
    "SAMP_CC": "compression_index",
    "SAMP_PC": "yield_stress_kpa",
}
WORDS = ("soil", "behaves_as")
FLAGS = ("no_support",)
