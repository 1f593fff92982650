"""Cuts the digits out of Noto Sans and adds 0̂ and 1̂, whose hats most fonts misplace.

Run it on the folder that holds NotoSans-Regular.ttf and NotoSans-Bold.ttf. The licence is in OFL.txt.
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont


def build(source: Path, target: Path) -> None:
    font = TTFont(source)
    cutter = subset.Subsetter(subset.Options(layout_features=[], hinting=False, drop_tables=["GPOS", "GSUB", "GDEF"]))
    cutter.populate(text="0123456789\u0302")
    cutter.subset(font)
    names, glyphs, rules = font.getBestCmap(), font["glyf"], ""
    hat = names[0x302]
    for digit in (names[ord("0")], names[ord("1")]):
        pen, mark = TTGlyphPen(font.getGlyphSet()), glyphs[hat]
        pen.addComponent(digit, (1, 0, 0, 1, 0, 0))
        pen.addComponent(hat, (1, 0, 0, 1, (font["hmtx"][digit][0] - mark.xMin - mark.xMax) // 2, 790 - mark.yMin))
        glyphs[f"{digit}.hat"], font["hmtx"][f"{digit}.hat"] = pen.glyph(), font["hmtx"][digit]
        rules += f"sub {digit} {hat} by {digit}.hat;"
    font.setGlyphOrder(glyphs.glyphOrder)
    addOpenTypeFeaturesFromString(
        font, f"languagesystem DFLT dflt; languagesystem latn dflt; feature ccmp {{ {rules} }} ccmp;"
    )
    font.flavor = "woff"
    font.save(target)


if __name__ == "__main__":
    for weight, name in ((400, "Regular"), (700, "Bold")):
        build(Path(sys.argv[1]) / f"NotoSans-{name}.ttf", Path(__file__).with_name(f"{weight}.woff"))
