import struct

from tests.pipeline.read.samples import mail, zipped

END, FREE, SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 512
STREAM_SECTORS = 8  # a shorter stream would have to go in the mini stream


def compound_file(streams):
    """Write up to seven streams as an OLE file: a header, the allocation table, the directory and the streams."""

    def entry(name, kind, sibling, child, start, size):
        encoded = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3I36xIQ", encoded, len(encoded), kind, 1, FREE, sibling, child, start, size)

    size, table, directory = STREAM_SECTORS * SECTOR, [0xFFFFFFFD, 2, END], entry("Root Entry", 5, FREE, 1, END, 0)
    for number, name in enumerate(streams, 1):
        directory += entry(name, 2, number + 1 if number < len(streams) else FREE, FREE, len(table), size)
        table += [*range(len(table) + 1, len(table) + STREAM_SECTORS), END]
    header = struct.pack(
        "<8s16x5H10x9I", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, size, END, 0, END, 0, 0
    )
    sectors = [header.ljust(SECTOR, b"\xff"), struct.pack(f"<{len(table)}I", *table).ljust(SECTOR, b"\xff")]
    sectors += [directory.ljust(2 * SECTOR, b"\0"), *(content.ljust(size, b"\0") for content in streams.values())]
    return b"".join(sectors)


def outlook_message(subject, body):
    texts = {0x0037: subject, 0x1000: body, 0x0042: "Front desk"}
    sent = (1709631000 + 11644473600) * 10**7  # in tenths of a microsecond since 1601
    properties = bytes(32) + struct.pack("<2HIQ", 0x40, 0x39, 0, sent)
    properties += b"".join(struct.pack("<2HIQ", 0x1F, number, 0, 0) for number in texts)
    streams = {f"__substg1.0_{number:04X}001F": text.encode("utf-16-le") for number, text in texts.items()}
    return compound_file(streams | {"__properties_version1.0": properties})


def test_outlook_messages_are_read_with_other_mail(read):
    files = {"a.msg": outlook_message("Lost key", "The café key is gone"), "b.eml": mail("Found key", "It is here")}
    corpus = read(zipped(files), "mail.zip")
    assert (corpus.titles, corpus.texts) == (["Lost key", "Found key"], ["The café key is gone", "It is here"])
    assert (str(corpus.dates[0]), corpus.fields["from"][0]) == ("2024-03-05T09:30:00", "Front desk")
