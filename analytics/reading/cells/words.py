"""The words that files use for months, times and totals, in the main European languages."""

import re
import unicodedata
from collections.abc import Iterable, Sequence


def fold(text: str) -> str:
    """Text without case, accents or repeated spaces, for comparing."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("ı", "i"))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(text.casefold().split())


def _words(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


def _abbreviations(word: str, shortest: int) -> Iterable[str]:
    return (word[:length] for length in range(min(shortest, len(word)), len(word) + 1))


# Any start of a name, from three letters, stands for it. The earlier language wins a clash.
_MONTH_NAMES = """
january february march april may june july august september october november december
januar februar märz april mai juni juli august september oktober november dezember
jänner feber maerz april mai juni juli august september oktober november dezember
janvier février mars avril mai juin juillet août septembre octobre novembre décembre
enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro
gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
januari februari maart april mei juni juli augustus september oktober november december
januari februari mars april maj juni juli augusti september oktober november desember
jan feb marts apr maj jun jul aug setiembre okt nov dec
jan feb mrz apr mai jun jul aug sep okt nov dez
jan feb mrt apr mei jun jul aug sep okt nov dec
gener febrer març abril maig juny juliol agost setembre octubre novembre desembre
ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie
styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień
stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia
leden únor březen duben květen červen červenec srpen září říjen listopad prosinec
ledna února března dubna května června července srpna září října listopadu prosince
január február március április május június július augusztus szeptember október november december
tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta \
lokakuuta marraskuuta joulukuuta
ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık
январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
января февраля марта апреля мая июня июля августа сентября октября ноября декабря
січень лютий березень квітень травень червень липень серпень вересень жовтень листопад грудень
ιανουάριος φεβρουάριος μάρτιος απρίλιος μάιος ιούνιος ιούλιος αύγουστος σεπτέμβριος οκτώβριος \
νοέμβριος δεκέμβριος
"""
MONTHS: dict[str, int] = {
    short: month
    for language in reversed(_MONTH_NAMES.strip().splitlines())
    for month, name in reversed(list(enumerate(fold(language).split(), 1)))
    for short in _abbreviations(name, 3)
}
ROMAN = {
    numeral: number
    for number, numeral in enumerate(
        ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"), 1
    )
}
WEEKDAYS = frozenset(
    short
    for name in _words(
        """monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch
        donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche
        lunes martes miércoles jueves viernes sábado domingo lunedì martedì mercoledì giovedì
        venerdì sabato domenica segunda terça quarta quinta sexta maandag dinsdag woensdag
        donderdag vrijdag zaterdag zondag måndag tisdag onsdag torsdag fredag lördag söndag"""
    )
    for short in _abbreviations(name, 2)
)
FILLERS = _words(
    """de del of the den st nd rd th er e eme o a at um uhr feira fy cy yr year г года год r
    年 年度 月 日 년 월 일"""
)
MONTH_SIGNS = ("月", "월")
# The year before each era's first. Japan's are also written by their initials.
ERAS = {
    "明治": 1867,
    "大正": 1911,
    "昭和": 1925,
    "平成": 1988,
    "令和": 2018,
    "民國": 1911,
    "民国": 1911,
}
ERAS |= {"m": 1867, "t": 1911, "s": 1925, "h": 1988, "r": 2018}
# Running seasons of three months, such as DJF, by their middle month.
SEASONS = {"djfmamjjasondj"[at : at + 3]: at + 1 for at in range(12)}
_TRUTH_PAIRS = """true/false yes/no y/n t/f wahr/falsch ja/nein ja/nee ja/nej vrai/faux oui/non
    si/no verdadero/falso vero/falso verdadeiro/falso sim/nao да/нет истина/ложь"""
_TRUTHS = [pair.split("/") for pair in fold(_TRUTH_PAIRS).split()]
TRUTHS = {word: float(word == pair[0]) for pair in _TRUTHS for word in pair}

_QUARTER = """quarter qtr quartal trimestre trimestrul trim kwartaal kvartal kwartał kvartāls
    čtvrtletí štvrťrok negyedév neljännes ketvirtis çeyrek triwulan квартал"""
_HOUR = "hour hr hh he stunde heure hora ora uur timme godzina час"
HOUR_WORDS = _words(f"{_HOUR} hours hrs time kl klo klokken ore godz std")

# Words that say what the number beside them counts, as in 2005Q1.
MARKERS = {
    word: part
    for part, words in {
        "half": "h s hj half semester semestre halbjahr półrocze pololetí félév полугодие",
        "quarter": f"q t k kv кв {_QUARTER}",
        "month": "m mm month",
        "week": "w wk week woche semaine semana settimana u uke v vecka",
        "ordinal": "kw p",  # KW is a week in German and a quarter in Dutch
        "day": "d",
        "whole": "jj",
    }.items()
    for word in _words(words)
}

# Column names, by the part of a time that they hold.
_PART_NAMES = {
    word: part
    for part, words in {
        "year": "year years yr yyyy yy fy jahr année annee an año ano anio anno jaar år rok "
        "vuosi év год yıl 年 年度 年次 西暦 년 연도",
        "quarter": _QUARTER,
        "month": "month months mon mo mm mn mth monat mois mes mese maand månad måned miesiąc "
        "měsíc kuukausi kk месяц ay 月 월",
        "week": "week wk woche kw kalenderwoche semaine semana settimana vecka uke uge неделя",
        "yday": "doy yday dayofyear jday julian",
        "day": "day dd dy da tag jour día giorno dag dzień den pv päivä день gün 日",
        "hour": _HOUR,
        "minute": "minute minuto minuut mi",
        "ordinal": "period periode período perioden okres период",
        "time": "date dates time times datetime timestamp datum zeit uhrzeit fecha data dato tid "
        "tijd temps tiempo tempo ds dt t yyyymm yyyymmdd yearmonth epoch unix дата tarih "
        "日付 日時 年月 年月日 基準日 日期 时间 날짜 일자",
    }.items()
    for word in _words(words)
}
_QUALIFIERS = _words(
    "of the no nr num number local utc gmt lst ending calendar fiscal financial iso id h"
)
_TOTALS = _words(
    "total totals totale totaal sum summe gesamt insgesamt suma somme mean average avg mittelwert "
    "moyenne media promedio subtotal grand итого всего min max minimum maximum median count std "
    "stdev annual 合計 計"
)


def name_words(name: str) -> list[str]:
    """The words of a column's name, however they are joined."""
    return re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])))


def part_named(name: str) -> str | None:
    """The part of a time that a column's name announces: "Year" does, "Week 1" does not."""
    words = [w for w in name_words(re.sub(r"[(\[].*", "", name[:200])) if w not in _QUALIFIERS]
    parts = [_PART_NAMES.get(word) for word in words]
    if not parts or None in parts or name[0].isdigit() or re.fullmatch(r"[^\W\d]+ ?\d+", name):
        return None
    if parts == ["day", "year"]:
        return "yday"
    if parts == ["day", "week"]:
        return None
    finer = [part for part in parts if part != "time"]
    return "time" if not finer or finer == ["year", "month"] else finer[0]


def mentions_time(name: str) -> bool:
    """Whether a column's name has a word for time in it, as "observation_date" has."""
    return any(word in _PART_NAMES for word in name_words(name))


def are_truths(texts: Sequence[str]) -> bool:
    """Whether cells all say yes or no, in one pair of words. A lone "F" may be a label."""
    if not texts or fold(texts[0]) not in TRUTHS:
        return False
    words = set(map(fold, texts))
    return words in ({"true"}, {"false"}, {"yes"}, {"no"}) or any(
        words == {*pair} for pair in _TRUTHS
    )


def is_total(label: str) -> bool:
    """Whether a row's label calls it a total or an average."""
    words = name_words(label)
    return bool(words) and all(word in _TOTALS for word in words)
