"""Small files of each format, made in memory."""

import io
import zipfile
from email.message import EmailMessage

import docx
import pptx
import xlsxwriter

HEADER = ["id", "review", "date", "stars"]
ROWS = [
    ["A1", 'The café was closed, and staff said "try later".', "2024-01-13", "2"],
    ["A2", "Müller lost our luggage twice;\nnobody answered the phone.", "2024-02-14", "1"],
    ["A3", "Great crew, a smooth landing and crème brûlée.", "2024-03-15", "5"],
    ["A4", "Booking on the website failed again with an error.", "2024-04-16", "2"],
]


def is_the_sample(corpus):
    days = corpus.dates.astype("M8[D]").astype(str).tolist()
    assert [list(row) for row in zip(corpus.ids, corpus.texts, days, corpus.fields["stars"], strict=True)] == ROWS
    return True


def saved(save):
    buffer = io.BytesIO()
    save(buffer)
    return buffer.getvalue()


def zipped(files):
    def save(buffer):
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)

    return saved(save)


def xlsx(sheets, corner=(0, 0)):
    def save(buffer):
        with xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yyyy"}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for index, row in enumerate(rows):
                    sheet.write_row(corner[0] + index, corner[1], row)

    return saved(save)


def ods(rows):
    def cell(text):
        lines = "".join(f"<text:p>{line}</text:p>" for line in text.split("\n"))
        return f'<table:table-cell office:value-type="string">{lines}</table:table-cell>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    sheet = f'<office:spreadsheet><table:table table:name="One">{body}</table:table></office:spreadsheet>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest></manifest:manifest>",
            "content.xml": f"<office:document-content><office:body>{sheet}</office:body></office:document-content>",
        }
    )


def word(text, cell):
    document = docx.Document()
    document.add_paragraph(text)
    document.add_table(1, 1).cell(0, 0).text = cell
    return saved(document.save)


def slides(title, text, note):
    deck = pptx.Presentation()
    slide = deck.slides.add_slide(deck.slide_layouts[1])
    slide.shapes.title.text, slide.placeholders[1].text, slide.notes_slide.notes_text_frame.text = title, text, note
    return saved(deck.save)


def pdf(text):
    """It has no cross-reference table, which readers rebuild."""
    drawing = f"BT /F1 12 Tf 20 100 Td ({text}) Tj ET"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 500 200] /Contents 4 0 R"
        " /Resources << /Font << /F1 5 0 R >> >> >>",
        f"<< /Length {len(drawing)} >>\nstream\n{drawing}\nendstream",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ]
    body = "".join(f"{number} 0 obj\n{content}\nendobj\n" for number, content in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF"


def mail(subject, text, **content):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "sales@example.com", "help@example.com", subject
    message["Date"] = "Tue, 05 Mar 2024 09:30:00 +0100"
    message.set_content(text, **content)
    message.add_attachment("not read", filename="notes.txt")
    return message.as_bytes()
