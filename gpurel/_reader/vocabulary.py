"""What people call columns of lifetimes, and how they mark failures and survivors.

Words settle a column's meaning only in English, and only where they leave no doubt. Those of
`_STEMS`, in several languages, merely raise or lay a doubt: `roles` judges by the values too.
"""

from __future__ import annotations

import re
import unicodedata


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


UNITS = _set(
    "h hr hrs hour hours day days week weeks month months year years min mins minutes sec secs "
    "seconds cycles kilocycles mile miles km kilometers kilometres revolutions"
)
TIMES = UNITS | _set(
    "time times t life lives lifetime lifetimes lifespan duration survival ttf tbf futime survtime "
    "mileage distance runtime zeit lebensdauer stunden temps tiempo"
)
NOT_TIMES = _set("date stamp timestamp id per rate")
INDEXES = _set(
    "rownames row id index unit no nr num serial sn obs observation item case specimen sample "
    "subject unnamed"
)
COUNTS = _set("count counts quantity qty freq frequency anzahl")
MAYBE_COUNTS = _set("n number num units weight weights wt multiplicity")
GROUPS = _set(
    "group grp arm batch lot sex gender treatment trt supplier vendor model design site line "
    "machine material brand"
)
# In a column with one of these names, 1 and true mean failure; with one of the next, survival.
FAILURE_NAMES = _set(
    "event events status failed failure fail fails dead death died observed delta broken e d"
)
SURVIVAL_NAMES = _set("censored suspended survived alive running unfailed")
STATUS_NAMES = (
    FAILURE_NAMES
    | SURVIVAL_NAMES
    | _set(
        "state flag indicator outcome result code tag failures suspension suspensions survivors "
        "removed withdrawn c"
    )
)
PLURALS = _set("failures fails deaths events")
ABOUT_A_FAILURE = _set("mode type cause code id")
NEGATIONS = _set("no not non un without free")
# What the cell of a unit that has no failure mode, or no failure date, may hold.
NOTHING = _set(
    "none no nil nothing - -- --- / keine kein keiner ohne aucun aucune neant néant ninguno "
    "ninguna nenhum nenhuma nessuno nessuna geen ingen brak нет 无 なし"
)
INTERVALS = (
    ("left", "right"),
    ("lower", "upper"),
    ("start", "end"),
    ("start", "stop"),
    ("from", "to"),
    ("time1", "time2"),
    ("l", "r"),
    ("tl", "tr"),
    ("inspected", "end"),
    ("entry", "exit"),
)

FAILED = _set(
    "f fail failed failure failures dead death died event broken exact observed uncensored"
)
SURVIVED = _set(
    "s c r cens censor censored rightcensored right rc survived survivor survival suspended "
    "suspension susp alive running stillrunning working ok unfailed notfailed nofailure removed "
    "withdrawn runout"
)
OTHER_CENSORING = _set("< <= i l left lc leftcensored interval ic intervalcensored")
TRUE, FALSE = _set("true yes y t"), _set("false no n f")
SUMMARIES = _set(
    "total totals sum mean average avg median summe gesamt mittelwert somme moyenne totale totaal "
    "promedio"
)
MISSING = _set("na n/a nan null none missing ? - -- . inf #n/a #value! #div/0! #ref! #num! #error")
_BLANKS = _set("na n/a nan null missing ? . #n/a")


def _plain(text: str) -> str:
    """Without case and accents."""
    letters = text if text.isascii() else unicodedata.normalize("NFKD", text)
    return "".join(c for c in letters.casefold() if not unicodedata.combining(c))


def words(name: str) -> set[str]:
    """The words of a name, whatever its case and punctuation."""
    return set(re.findall(r"[^\W_]+", _plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]))))


def flag(cell: str) -> str:
    """One spelling for each flag: 1.0 is 1, and Right-Censored is rightcensored."""
    try:
        return f"{float(cell.replace(',', '.')):g}"
    except ValueError:
        return re.sub(r"(?<=\w)[\s_-]+(?=\w)", "", cell.casefold())


def is_time(name: str) -> bool:
    found = words(name)
    return bool(found & TIMES) and not found & NOT_TIMES


def status_words(name: str) -> set[str]:
    """The words of a name that suggest a status. A letter counts only alone: Temp (C) is none."""
    found = words(name)
    telling = {word for word in found if word in STATUS_NAMES or word.startswith(("cens", "zens"))}
    return {word for word in telling if len(word) > 1 or len(found) == 1}


def is_known(name: str) -> bool:
    usual = INDEXES | COUNTS | {"x", "y", "value", "age"}
    return is_time(name) or bool(status_words(name) or words(name) & usual)


def is_units_row(row: list[str]) -> bool:
    return all(words(cell) <= UNITS or cell[0] in "([" for cell in row)


def _stems(text: str) -> re.Pattern[str]:
    """A word matches whole, or with anything in place of a ``*``."""
    return re.compile("|".join(_plain(stem).replace("*", ".*") for stem in text.split()))


_STEMS = {
    "time": _stems(
        "uptime elapsed tenure followup horas heures ore uren timmar tage dias jours giorni "
        "dagen wochen semanas semaines monate meses mois jahre anos annees zyklen ciclos "
        "cicli *stunden *dauer laufzeit standzeit betriebszeit duracao duracion duree durata "
        "duur tempo tijd vida vie czas наработка время *寿命* *时间 *時間"
    ),
    "repair": _stems("*repair* down* outage labo*r repar* ripar* mttr ttr wait* warranty"),
    "entry": _stems(
        "entry entries enter* start* begin* trunc* ltrunc* t0 time0 tstart enrol* recruit* "
        "delayed *eintritt* *beginn* anfang* entrada* entree* ingres* inici* inizi* debut "
        "instroom"
    ),
    "count": _stems(
        "pcs pieces specimens items stuck* stueck* stk menge *anzahl haufigkeit cantidad "
        "quantidade qtd qtde quantite effectif* quantita aantal antal ilosc liczba frecuencia "
        "frequencia количество *数量* *台数* *個数*"
    ),
    "at risk": _stems("risk atrisk nrisk entering riesgo risco risque risiko"),
    "failure": _stems(
        "fail* death* dead died event* broken ausf* ausgefallen fall[ao]* falha* defaill* "
        "panne* guast*"
    ),
    # Failure modes under these names are likely to be in a language that gpurel cannot read.
    "foreign mode": _stems(
        "modo causa* motivo motif *ursache* *grund ausfall* fehler* schaden* falla* fallo* "
        "falha* panne* defaut* defaillance* guasto oorzaak storing* zustand estado etat stato "
        "toestand situacao befund ergebnis resultado ereignis evento evenement"
    ),
    "survival": _stems(
        "cens* cnsr zens* surviv* suspen* withdr* *running working operating operational "
        "ongoing active intact alive still service inservice healthy good pass passed "
        "unfailed unbroken preventi* planned scheduled upgrade* retired stopped terminated "
        "end nff lost durchlaufer runout lauft laeuft betrieb intakt uberleb* ueberleb* heil "
        "funcion* fonctionn* funzion* operand* operativ* activ[oa] ativ[oa] sobreviv* "
        "servicio servico servizio sospes* werk[te]* marche работа* "
        "*运行* *稼働* *正常* 打ち切り 删失"
    ),
    "removal": _stems("remov* withdr* disposition exit termination ausbau* retirad* depose"),
    "remark": _stems(
        "note* comment* remark* description bemerkung* kommentar beschreibung observac* descri*"
    ),
    # These describe a unit, and say nothing of when or whether it failed.
    "covariate": _stems(
        "temp temperatur* celsius kelvin volt* kv v load* stress* strain pressure* humid* "
        "speed rpm current amp* power torque force vibration* dose dosage size length width "
        "height diameter thickness mass capacity rating cost* price* usd eur warranty score "
        "grade stage level class region location country city plant factory shift operator "
        "technician inspector engineer customer owner team crew manufacturer maker make "
        "product series version revision colo*r alloy coating lubricant environment climate "
        "department area zone position name label asset equipment race bmi by cooling "
        "additive ticket prior repairs phase* energy crack wear mm cm kg kn mpa bar "
        "psi kw kwh hz farbe ort stadt prufer cidade ciudad ville cor couleur hersteller "
        "lieferant standort werk charge gruppe *kosten preis spannung druck fabricante "
        "proveedor fornecedor fournisseur fabricant grupo groupe lote custo* costo* coste* "
        "cout* precio preco prix carga turno equipo equipamento modelo modell modele maquina "
        "maschine anlage"
    ),
}


def suggests(meaning: str, text: str) -> bool:
    """Whether a name or a cell has a word of one of the meanings of `_STEMS`."""
    return any(map(_STEMS[meaning].fullmatch, words(text)))


def is_english(name: str) -> bool:
    """Whether a name has a word that gpurel knows, and that other languages do not share."""
    shared = {"zeit", "lebensdauer", "stunden", "temps", "tiempo", "min", "km", "h", "t"}
    usual = {"x", "y", "age", "value", "uptime", "type", "kind", "category", "mode", "cause"}
    return bool(words(name) & ((TIMES | usual) - shared))


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return not cell or (len(cell) < 10 and cell.casefold() in _BLANKS)


def is_nothing(cell: str) -> bool:
    """Whether a cell is blank, or says that there is nothing to name."""
    return is_blank(cell) or (len(cell) < 10 and cell.casefold() in NOTHING)
