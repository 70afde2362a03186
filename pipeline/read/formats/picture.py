"""Read a picture. Only a small copy is kept, and its colours and folder stand for its text."""

import warnings

from PIL import Image, ImageOps

from pipeline.core.errors import UserError
from pipeline.read.options import ReadOptions
from pipeline.read.picture_colours import colour_words
from pipeline.read.sources import Source
from pipeline.read.table import FILE, PICTURE, Columns, Table
from pipeline.read.thumbnails import encode_thumbnail

SIDE = 128
FORMATS = ["JPEG", "PNG", "GIF", "WEBP", "BMP", "TIFF"]
_TAKEN, _CAMERA_NOTES = 0x9003, 0x8769


def read_picture(source: Source, _options: ReadOptions) -> Table:
    with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
        try:
            original = Image.open(source.path, formats=FORMATS)
        except (Image.DecompressionBombError, Image.DecompressionBombWarning):
            raise UserError(f"It has more than {Image.MAX_IMAGE_PIXELS:,} pixels, which is the limit.") from None
    with original:
        taken = str(original.getexif().get_ifd(_CAMERA_NOTES).get(_TAKEN, "")).replace(":", "-", 2)
        original.thumbnail((SIDE, SIDE))
        small = ImageOps.exif_transpose(original).convert("RGBA")
    flat = Image.alpha_composite(Image.new("RGBA", small.size, "white"), small).convert("RGB")
    words = ", ".join([*source.name.parent.parts[-1:], *colour_words(flat)])
    record = {FILE: str(source.name), "body": words, PICTURE: encode_thumbnail(flat)}
    return Table.from_records([record | ({"date": taken} if taken else {})], Columns(FILE, "title", ("body",), "date"))
