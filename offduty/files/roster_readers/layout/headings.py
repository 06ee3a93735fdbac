"""What the columns and labels of a roster may be called, in Europe's common languages."""

from offduty.files.ward_formats.words import key, spellings
from offduty.views.sheet_words import PLANNED_HEADING, POSTS_HEADING, SHARES_HEADING, TALLY_HEADINGS
from ward_model.names import name_words

# A column's role is what it holds, such as names or grades.
ROLES = spellings(
    name="nurse, nurses, nurse name, full name, staff, staff name, staff member, employee, who, "
    "names, employee name, person, worker, mitarbeiter, mitarbeiterin, personal, nom, nom prenom, "
    "agent, personnel, nome, nominativo, dipendente, operatore, nombre, empleado, enfermera, naam, "
    "medewerker, namn, navn, nimi, jmeno, pracownik, imie i nazwisko, nev, nume",
    given="first name, forename, given name, vorname, prenom, voornaam, fornamn, fornavn, etunimi",
    family="last name, surname, family name, nachname, cognome, apellido, apellidos, achternaam, "
    "efternamn, etternavn, efternavn, sukunimi, nazwisko",
    id="nurse id, staff id, staff no, staff number, employee id, employee number, ref, employee no",
    grade="band, role, level, position, job title, qualifikation, funktion, fonction, qualifica, "
    "ruolo, categoria, functie",
    bank="bank nurse, bank staff, is bank",
    total="e, l, n, totals, shifts, earlies, lates, nights",
    groups="group",
    owed="owed before",
)
NAMING_ROLES = frozenset(("name", "id", "family"))
# Those that only our own CSV files of period wards have.
MEMORY_ROLES = {
    key(PLANNED_HEADING): "planned",
    key(POSTS_HEADING): "posts",
    key(SHARES_HEADING): "shares before",
}
MEMORY_ROLES |= {key(heading): f"{name} before" for name, heading in TALLY_HEADINGS.items()}
# A list with one shift a row has these too.
LIST_ROLES = spellings(
    date="shift date, duty date, work date, roster date, start date, datum, data, fecha, dato, pvm",
    shift="code, shift code, shift type, shift name, duty, duty code, assignment, dienst, schicht, "
    "poste, turno, vagt, vakt, pass, vuoro, zmiana, smena",
    start="start time, from, starts, shift start, time in, beginn, von, debut, inizio, inicio, van",
    end="end time, to, ends, shift end, finish, time out, ende, bis, fin, fine, tot",
    hours="paid hours, duration, stunden, heures, ore, horas, uren, timmar, timer",
    note="notes, comment, comments, remarks, bemerkung, commentaire, nota, notas, opmerking",
)
_HOURS = ("hours", "hrs", "hr", "h", "paid", "stunden", "std", "heures", "ore", "horas", "uren")
_ASIDES = (
    *("total", "totals", "totale", "totaal", "totalt", "sum", "summe", "summa", "gesamt", "razem"),
    *("key", "legend", "legende", "legenda", "leyenda", "codes", "note", "notes", "comments"),
    *("cover", "required", "needed", "week", "wk", "kw", "day", "date", "timmar", "timer"),
)
_LEARNERS = ("student", "students", "trainee", "supernumerary")
_VISITORS = (*_LEARNERS, "bank", "agency", "locum")


def role_of(value: object, roles: dict[str, str]) -> str | None:
    return roles.get(key(value)) or roles.get(" ".join(name_words(key(value))))


def says_hours(label: str) -> bool:
    return _opens_with(label, _HOURS)


def is_aside(label: str) -> bool:
    """Whether a row with this label is a total, a key or a note. "Day" alone may be a surname."""
    words = name_words(label[:200])
    return _opens_with(label, _ASIDES) and (len(words) == 1 or words[0] not in ("day", "key"))


def says_visitor(label: str) -> bool:
    """Whether it names somebody who would not be on a staff list."""
    words = name_words(label[:200])
    return bool(words) and (words[0] in _VISITORS or any(word in _LEARNERS for word in words))


def _opens_with(label: str, words: tuple[str, ...]) -> bool:
    return any(first in words for first in name_words(label[:200])[:1])
