import re

FORMULA_START = re.compile(r"'*[=+\-@\t\r＝＋－＠]")
