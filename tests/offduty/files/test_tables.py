import io
import random
import re
import zipfile

import pytest

from offduty.files.spreadsheets import workbook as workbook_reader
from offduty.files.tables import parse_tables
from offduty.files.wards import parse_ward
from tests.support.ward_files import SAMPLES, with_part, workbook
from ward_model.errors import InputError

XLSX, ODS = ((SAMPLES / name).read_bytes() for name in ("ward.xlsx", "ward.ods"))
STAFF_PART = "xl/worksheets/sheet2.xml"


def texts(sheet):
    return [[cell.text for cell in row.cells.values()] for row in sheet.rows]


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def ods_with(rows):
    """The sample, with these rows in a first sheet of their own."""
    table = f'<table:table table:name="Extra">{rows}</table:table><table:table '.encode()
    return with_part(ODS, "content.xml", lambda xml: xml.replace(b"<table:table ", table, 1))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32-le"])
@pytest.mark.parametrize(
    ("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")]
)
def test_any_unicode_delimiter_and_line_end(encoding, delimiter, end):
    lines = ["Ward 7, spring", "", "Name~Days~Nights", '"護士;01,a" ~5~4', "Nurse 02~3~0"]
    (sheet,) = parse_tables(end.join(lines).replace("~", delimiter).encode(encoding), "staff.csv")
    assert texts(sheet)[2:] == [["護士;01,a", "5", "4"], ["Nurse 02", "3", "0"]]
    assert (sheet.name, sheet.rows[2].cell(1).place, sheet.remarks) == ("staff", "cell B4", ())


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1252", "Infirmière d’été"),
        ("cp1252", "Größe, Åland £5"),
        ("cp1250", "Pielęgniarka oddziałowa, Łódź"),
        ("cp1251", "Старшая медсестра, Ночная смена"),
        ("cp1253", "Προϊσταμένη νοσηλεύτρια, Νυχτερινή βάρδια"),
        ("cp932", "看護師 ナース やきん"),
    ],
)
def test_a_code_page_is_read_and_reported(page, words):
    (sheet,) = parse_tables(f'Name,Days\n"{words}",5\n'.encode(page), "staff.csv")
    assert texts(sheet)[1] == [words, "5"]
    assert page in sheet.remarks[0].message


def test_utf8_with_a_stray_byte_is_not_taken_for_a_code_page():
    with pytest.raises(InputError, match=r"line 3.*UTF-8"):
        parse_tables("Name\nInfirmière\n".encode() + b"\xe9\n", "staff.csv")


def test_excels_own_marks_in_csv():
    (sheet,) = parse_tables(b'sep=;\nID;Name\n="007";a,b,c\n#REF!;"Nurse" 02\n', "staff.csv")
    assert texts(sheet)[1:] == [["007", "a,b,c"], ["", "Nurse 02"]]
    assert "#REF!" in str(sheet.rows[2].cell(0).problem)


@pytest.mark.parametrize("last", ["c,3", '"c,3'])
def test_an_unclosed_quote_cannot_swallow_rows(last):
    with pytest.raises(InputError, match="row 2: A cell that starts here never ends"):
        parse_tables(f'Name,Days\n"a,1\nb,2\n{last}\n'.encode(), "staff.csv")


def test_formulas_merges_and_padded_numbers_in_xlsx():
    book = workbook({"S": [[7, "=1+1", "=2+3", "#DIV/0!"], ["x", "AL"]]})
    book["S"]["A1"].number_format = "000"
    book["S"].merge_cells("B2:C2")
    content = with_part(
        saved(book),
        "xl/worksheets/sheet1.xml",
        lambda xml: re.sub(rb"2\+3</f><v ?(/>|></v>)", b"2+3</f><v>5</v>", xml),
    )
    (sheet,) = parse_tables(content, "a.xlsx")
    assert texts(sheet) == [["007", "", "5", ""], ["x", "AL", "AL"]]
    assert "no saved value" in str(sheet.rows[0].cell(1).problem)
    assert "#DIV/0!" in str(sheet.rows[0].cell(3).problem)


def test_formulas_merges_repeats_and_comments_in_ods():
    content = ods_with(
        '<table:table-row table:number-rows-repeated="3"><table:table-cell/></table:table-row>'
        '<table:table-row><table:table-cell table:formula="of:=1+1"/>'
        '<table:table-cell table:formula="of:=1/0"><text:p>#DIV/0!</text:p></table:table-cell>'
        '<table:table-cell table:number-columns-spanned="2"><office:annotation><text:p>note'
        "</text:p></office:annotation><text:p>A<text:s/>L</text:p></table:table-cell>"
        '<table:covered-table-cell/><table:table-cell table:number-columns-repeated="2" '
        'office:value-type="float" office:value="7"><text:p>007</text:p></table:table-cell>'
        '</table:table-row><table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    sheet = parse_tables(content, "a.ods")[0]
    assert texts(sheet) == [["", "", "A L", "A L", "007", "007"]]
    unsaved, error = sheet.rows[0].cell(0), sheet.rows[0].cell(1)
    assert "no saved value" in str(unsaved.problem)
    assert (error.place, "#DIV/0!" in str(error.problem)) == ("Extra, cell B4", True)


def test_absurd_extents_are_refused_before_they_are_built():
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(InputError, match=r"Staff, cell XFD1048576: .*limit of 2,000,000"):
        parse_tables(with_part(XLSX, STAFF_PART, lambda x: x.replace(b"</sheetData>", far)), "a")
    repeated = ods_with(
        '<table:table-row table:number-rows-repeated="999999999"><table:table-cell '
        'table:number-columns-repeated="9999"><text:p>x</text:p></table:table-cell>'
        "</table:table-row>"
    )
    with pytest.raises(InputError, match="limit of 2,000,000"):
        parse_tables(repeated, "a.ods")


def test_an_absurd_count_of_strings_is_damage():
    content = io.BytesIO(XLSX)
    with zipfile.ZipFile(content, "a") as book:
        book.writestr("xl/SharedStrings.xml", '<sst uniqueCount="99999999999"/>')
    with pytest.raises(InputError, match="damaged"):
        parse_tables(content.getvalue(), "a.xlsx")


def test_size_limits(monkeypatch):
    with pytest.raises(InputError, match="limit of 20 MB"):
        parse_tables(XLSX + bytes(workbook_reader.MAX_PACKED_BYTES), "a.xlsx")
    with pytest.raises(InputError, match="limit of 20 MB"):
        parse_tables(b"a,b\n" * (6 * 2**20), "a.csv")
    monkeypatch.setattr(workbook_reader, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="1 MB when unpacked"):
        parse_tables(with_part(XLSX, STAFF_PART, lambda xml: xml + b" " * 2**20), "a.xlsx")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (XLSX[:3000], "damaged"),
        (b"Name,Days", "not a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (with_part(ODS, "META-INF/manifest.xml", lambda _: b"<encryption-data/>"), "password"),
        (with_part(ODS, "content.xml", lambda _: b'<!DOCTYPE a [<!ENTITY b "c">]><a/>'), "damaged"),
        (with_part(ODS, "mimetype", lambda _: b"text"), r"not an \.xlsx or \.ods"),
    ],
    ids=range(8),
)
def test_files_that_are_no_workbook(content, message):
    with pytest.raises(InputError, match=rf"ward\.xlsx: .*{message}"):
        parse_tables(content, "ward.xlsx")


SPOTS = re.compile(rb'"[A-Z]?[0-9]+"|>[^<]{1,12}<|"rId[0-9]"')
JUNK = [b"", b"-1", b"0", b"99999999999", b"1e999", b"nan", b"A0", b"s"]
LOOKS_ONLY = re.compile(rb"<(?:col|pane|selection|page|dataVal|workbookView|calcPr|number:|style:)")


def damaged_at(original, spot, junk):
    return original[: spot.start() + 1] + junk + original[spot.end() - 1 :]


@pytest.mark.parametrize(
    ("content", "part"),
    [(XLSX, STAFF_PART), (XLSX, "xl/workbook.xml"), (ODS, "content.xml")],
    ids=range(3),
)
def test_damage_gives_no_traceback_and_is_harmless_where_only_looks_are_held(content, part):
    random_, whole = random.Random(0), parse_ward(content, "a")
    xml = zipfile.ZipFile(io.BytesIO(content)).read(part)
    spots = {True: [], False: []}
    for spot in SPOTS.finditer(xml):
        spots[bool(LOOKS_ONLY.match(xml, xml.rfind(b"<", 0, spot.start())))].append(spot)

    def read(harmless):
        damaged = damaged_at(xml, random_.choice(spots[harmless]), random_.choice(JUNK))
        try:
            return parse_ward(with_part(content, part, lambda _: damaged), "a")
        except InputError:
            return None

    assert [read(harmless=True) for _ in range(10)] == [whole] * 10
    assert None in [read(harmless=False) for _ in range(30)]


def test_a_workbook_with_any_packed_byte_changed_is_refused():
    random_ = random.Random(0)
    for part in zipfile.ZipFile(io.BytesIO(XLSX)).infolist():
        start = part.header_offset + 30 + len(part.filename) + len(part.extra)
        spot = start + random_.randrange(part.compress_size - 1)
        with pytest.raises(InputError, match="damaged"):
            parse_ward(XLSX[:spot] + bytes([XLSX[spot] ^ 0xFF]) + XLSX[spot + 1 :], "a")
    assert parse_ward(XLSX, "a").nurses
