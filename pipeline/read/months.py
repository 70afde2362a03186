"""Recognise month names in the languages that exports come in."""

import functools

from pipeline.core.spelling import fold

_NAMES = """
january february march april may june july august september october november december
januar februar märz april mai juni juli august september oktober november dezember
jänner feber mrz april mai juni juli august september oktober november dezember
janvier février mars avril mai juin juillet août septembre octobre novembre décembre
enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro
januari februari maart april mei juni juli augustus september oktober november december
januari februari mrt april maj juni juli augusti september oktober november desember
januar februar marts april maj juni juli august september oktober november december
stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia
styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień
ledna února března dubna května června července srpna září října listopadu prosince
január február március április május június július augusztus szeptember október november december
ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie
ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık
января февраля марта апреля мая июня июля августа сентября октября ноября декабря
январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
"""
_SHORTEST = 3


@functools.cache
def _months() -> dict[str, int]:
    """Map each name and abbreviation to its month. Where two clash, the earlier language keeps it."""
    months: dict[str, int] = {}
    for line in _NAMES.strip().splitlines():
        for number, name in enumerate(map(fold, line.split()), 1):
            months[name] = number
            for length in range(_SHORTEST, len(name)):
                months.setdefault(name[:length], number)
    return months


def month_number(word: str) -> int | None:
    return _months().get(fold(word))
