"""Print analytics/core/feasts.csv from the calendars of the `holidays` package (MIT licence)."""

from datetime import date, timedelta

from holidays.calendars import _ChineseLunisolar, _HinduLunisolar, _IslamicLunar

chinese, hindu, islamic = _ChineseLunisolar(), _HinduLunisolar(), _IslamicLunar()


def diwali(year):
    """India's date, where it is listed. The general table is a moon late from 15 November on."""
    if day := hindu.diwali_india_date(year)[0]:
        return day
    day = hindu.diwali_date(year)[0]
    return day - timedelta(30) if day >= date(year, 11, 15) else day


print("year,lunar-new-year,eid-al-fitr,eid-al-adha,diwali")
for year in range(1950, 2077):
    eids = (islamic.eid_al_fitr_dates(year), islamic.eid_al_adha_dates(year))
    feasts = (
        [chinese.lunar_new_year_date(year)[0]],
        *([day for day, _ in eid] for eid in eids),
        [diwali(year)],
    )
    cells = (sorted(f"{day:%m-%d}" for day in days if day.year == year) for days in feasts)
    print(year, *map(" ".join, cells), sep=",")
