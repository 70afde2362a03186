"""Store a picture as a JPEG file in base 64, and open it again."""

import base64
import io

from PIL import Image


def encode_thumbnail(picture: Image.Image) -> str:
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=88)
    return base64.b64encode(file.getvalue()).decode()


def decode_thumbnail(picture: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(picture)), formats=["JPEG"])
