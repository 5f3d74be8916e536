"""What the names of columns say. All functions but `plain` take names that it has made plain."""

import re
import unicodedata
from collections.abc import Sequence

Pair = tuple[int, int]

_VERTEX = r"(node|vertex)?(id|name|label|idx|index)?"
_FIRST_END = re.compile(rf"(source|src|from|start|origin|tail|sender|parent){_VERTEX}")
_SECOND_END = re.compile(rf"(target|tgt|dst|dest|destination|to|end|head|receiver|child){_VERTEX}")
_NUMBERED_END = re.compile(r"(.+?\D)([01a])(id|name)?|first(.+)")
_OTHER_ENDS = "u v, i j, n1 n2, row col, row column, left right, home away, team opponent"
_OTHER_ENDS += ", caller callee, subject object, winner loser, ego alter"
_SHORT_ENDS = [tuple(pair.split()) for pair in _OTHER_ENDS.split(", ")]
# 'src_ip' and 'dst_ip', or 'device' and 'peer_device'.
_PREFIXES = (
    ("src", "dst"),
    ("source", "target"),
    ("from", "to"),
    ("local", "remote"),
    ("", "peer"),
)

_STUDENT = (
    "student|stud|pupil|candidate|learner|etudiant|eleve|estudiante|alumno|aluno|studente|schuler"
    "|studierender?"
)
_REGISTER = "reg|registration|matric|matriculation|matricula|matrikel|roll"
_GROUP = "person|participant|attendee|group|user"
_EXAM = (
    "exam|examination|course|module|subject|examen|cours|curso|asignatura|disciplina|materia"
    "|prufung|pruefung|klausur|kurs|modul|fach|vak|esame|corso"
)
_ASKED_FOR = "exam|course|module|subject"  # as in the question of a form
_MEMBER = "class|paper|unit|event|session|member|item"
_CODE = "id|no|nr|num|number|nummer|code"
_ORDINAL = "first|second|third|fourth|fifth|sixth|1st|2nd|3rd|[4-9]th"


def _either(words: str) -> re.Pattern[str]:
    return re.compile(
        rf"({_ORDINAL}|enrolled|registered|chosen|listof)?(?P<stem>{words})(?P<plural>e?s|en)?"
        rf"(?P<detail>{_CODE}|name|title|taken|list|enrolled|choice)?(?P<several>s)?(\d+|[a-h])?"
    )


# Each in order of how surely it tells one student from another.
_STUDENTS = (
    re.compile(rf"({_STUDENT}|{_REGISTER})({_CODE})|{_REGISTER}"),
    _either(_STUDENT),
    _either(_GROUP),
    re.compile(rf"{_CODE}|sid|email(address)?|(full|first|last|sur|given|family|user)?name"),
)
_EXAMS = (_either(_EXAM), _either(_MEMBER), re.compile(rf".{{3,}}(?P<stem>{_ASKED_FOR})s.*"))
_NEIGHBORS = re.compile(
    r"(neighbou?r|adjacent|adjacency|adj|clash|conflict|border|friend|connection|connected|link"
    r"|target|interferes|prerequisite)"
    r"(e?s|ing|ed)?(with|to|list|ids?|nodes?|vertices|regions?|exams?)?\d*"
)
_ATTRIBUTE = re.compile(
    r"(edge)?(weight|cost|length|distance|dist|capacity|count|value|score|sign|rating|strength|key"
    r"|type|kind|relation|relationship|interaction|label|time|timestamp|date|year|term|semester"
    r"|note|comment|remark|description|status|grade|mark|credit|duration|room|size|total|degree"
    r"|index|row|unnamed\d*|age|gender|email|department|faculty|programme|program"
    r"|week|round|layer|port)s?|w|edgeid"
)
_FLAG = re.compile(
    r"(is|has)?(enroll?ed|registered|takes|taking|taken|conflicts?|clash(es)?|adjacent|edge"
    r"|connected|linked|link|neighbou?rs?|interferes?|freq)"
)
_PART_OF_EXAM = re.compile(r"(catalog(ue)?)?(number|nbr|no|num)|catalog(ue)?|paper|part")
_SUBJECT = re.compile(
    r"math(s|ematics)?|physics|chemistry|biology|history|geography|english|french|german|spanish"
    r"|latin|greek|art|music|drama|economics|statistics|algebra|analysis|calculus|philosophy|law"
    r"|science|computing|programming|psychology|sociology|politics|business|literature"
)
_TOTAL = re.compile(r"(grand|sub|row|column)?(totale?|sum|summe|gesamt|all)s?")
_HEADER_WORD = re.compile(
    rf"\b({_STUDENT}|{_GROUP}|{_EXAM}|{_MEMBER}|node|vertex|edge|id|name|label|clash|conflict"
    r"|neighbou?r|weight)(e?s)?\b"
)
_KIND_OF_VERTEX = re.compile(
    r"|var|level|column|end|point|choice|option|gene|protein|word|city|country|region|station|team"
    r"|player|author"
)
_STUDENT_NAME = re.compile(rf"(?i)(s|st|stu|{_STUDENT})[\W_]*\d+")


def plain(title: str) -> str:
    """'Étudiant No.' becomes 'etudiantno'."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", title[:100]).casefold())


def ends(names: Sequence[str]) -> Pair | None:
    """The two columns that are called an edge's ends."""
    first, second = (
        next((at for at, name in enumerate(names) if pattern.fullmatch(name)), None)
        for pattern in (_FIRST_END, _SECOND_END)
    )
    if first is not None and second is not None:
        return first, second
    places = {name: at for at, name in reversed(list(enumerate(names)))}
    for column, name in enumerate(names):
        for prefix, other in _PREFIXES:
            if name.startswith(prefix) and name != prefix and other + name[len(prefix) :] in places:
                return column, places[other + name[len(prefix) :]]
        if match := _NUMBERED_END.fullmatch(name):
            before, second_name, third_name = _series_around(match)
            if second_name in places and before not in places and third_name not in places:
                return column, places[second_name]
    return None


def _series_around(first: re.Match[str]) -> list[str]:
    """The name that would come before this one in a longer series, and the two after it."""
    if first[4]:
        return [f"{word}{first[4]}" for word in ("zeroth", "second", "third")]
    marks = {"0": "-12", "1": "023", "a": "-bc"}[first[2]]
    return [f"{first[1]}{mark}{first[3] or ''}" for mark in marks]


def may_be_names(first: str, second: str) -> bool:
    """Whether the titles of two ends are just a numbered pair, as vertices are too: PC1, PC2."""
    stem = re.sub(r"\d+$|[ab]$", "", first)
    is_known = _HEADER_WORD.fullmatch(stem) or _KIND_OF_VERTEX.fullmatch(stem)
    return not is_known and stem == re.sub(r"\d+$|[ab]$", "", second)


def short_ends(names: Sequence[str]) -> Pair | None:
    """Names like u and v, which could be vertices too, and so do not show a row to be a header."""
    if "n3" in names:
        return None
    pairs = (
        pair for pair in _SHORT_ENDS if set(pair) <= set(names[: 3 if len(pair[0]) < 2 else 9])
    )
    return next(((names.index(first), names.index(second)) for first, second in pairs), None)


def students(names: Sequence[str], surely: bool = False) -> list[int]:
    """The columns that best name students. Names like 'user' or 'id' do not do so `surely`."""
    return _best(names, _STUDENTS[: 2 if surely else None])


def groups(names: Sequence[str]) -> list[int]:
    """The columns that name students, or people or groups of any kind."""
    return _best(names, _STUDENTS[:3])


def exams(names: Sequence[str], surely: bool = False) -> list[int]:
    return _best(names, _EXAMS[: 1 if surely else None])


def neighbors(names: Sequence[str]) -> list[int]:
    return _best(names, [_NEIGHBORS])


def is_plural(name: str) -> bool:
    return bool(
        re.search(rf"({_ASKED_FOR})s|(?<!s)s$|list|prufungen|klausuren|^adjacency|staken$", name)
    )


def is_code(name: str) -> bool:
    return bool(re.search(rf"({_CODE})$", name))


def is_series(names: Sequence[str]) -> bool:
    """Such as exam1, exam2 and exam3; first choice and second choice; 0, 1 and 2."""
    stems = {re.sub(rf"^({_ORDINAL})|\d+$", "", name) for name in names}
    lettered = {name[:-1] for name in names if name[-1:] in "abcdefgh" and len(name) > 3}
    is_lettered = len(lettered) == 1 and {name[-1:] for name in names} >= {"a", "b"}
    return len(names) > 1 and (len(stems) == 1 or is_lettered)


def stem(name: str) -> str:
    """'coursecode' and 'coursetitle' are about one thing."""
    matches = (pattern.fullmatch(name) for pattern in _EXAMS)
    return next((match["stem"] for match in matches if match), name)


def is_attribute(name: str) -> bool:
    return bool(_ATTRIBUTE.fullmatch(name))


def is_flag(name: str) -> bool:
    """Of a column that says whether its row holds."""
    return bool(_FLAG.fullmatch(name))


def is_part_of_an_exam(name: str) -> bool:
    """Such as the 101 that follows MATH."""
    return bool(_PART_OF_EXAM.fullmatch(name))


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(name))


def header_words(title: str) -> set[str]:
    """The words in a title that headers are made of. This one takes the title as it stands."""
    spaced = re.sub(r"[\W\d_]+", " ", title.casefold())
    return {match[1] for match in _HEADER_WORD.finditer(spaced)}


def are_students(cells: Sequence[str]) -> bool:
    """Whether cells, as they stand, are all like S01 or 'student 7'."""
    return any(cells) and all(_STUDENT_NAME.fullmatch(cell) for cell in cells if cell)


def have_the_exams(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether the cells of `one` show it to have the exams, and `other` the students."""
    if are_students(one) or are_students(other):
        return not are_students(one)
    counts = [sum(bool(_SUBJECT.fullmatch(plain(n))) for n in set(each)) for each in (one, other)]
    return counts[0] > 1 and not counts[1]


def _best(names: Sequence[str], patterns: Sequence[re.Pattern[str]]) -> list[int]:
    found = ([at for at, name in enumerate(names) if each.fullmatch(name)] for each in patterns)
    return next(filter(None, found), [])
