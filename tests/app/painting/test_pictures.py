"""Pictures and pages of a PDF are read, or refused in words."""

import struct

import pytest
from PySide6.QtGui import QImage

from statics import ModelError
from thrustline.export.files import export
from thrustline.painting.pictures import levels_of

WIDTH = 300
HEIGHT = 200


@pytest.fixture
def picture(tmp_path):
    image = QImage(WIDTH, HEIGHT, QImage.Format.Format_RGB32)
    image.fill("white")
    image.save(str(tmp_path / "plain.png"))
    return tmp_path / "plain.png"


def test_pictures_of_each_kind_and_the_rotation_tag(hand, picture, tmp_path):
    for ending in ("jpg", "tif"):
        QImage(str(picture)).save(str(tmp_path / f"a.{ending}"))
        assert levels_of(tmp_path / f"a.{ending}", 1)[0].width() == WIDTH
    exif = b"Exif\0\0MM\0*" + struct.pack(">IHHHIHHI", 8, 1, 0x112, 3, 1, 6, 0, 0)
    plain = (tmp_path / "a.jpg").read_bytes()
    (tmp_path / "b.jpg").write_bytes(
        plain[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + plain[2:]
    )
    assert levels_of(tmp_path / "b.jpg", 1)[0].width() == HEIGHT
    export(hand.document.sheet, tmp_path / "a.pdf")
    assert levels_of(tmp_path / "a.pdf", 1)[0].width() >= 5000
    for name in ("c.png", "c.pdf"):
        (tmp_path / name).write_bytes(picture.read_bytes()[:40])
        with pytest.raises(ModelError, match="cut short"):
            levels_of(tmp_path / name, 1)
