"""The words of column names, by what they say, in the main languages of system operators.

Words are in lower case and without accents. One that ends in `?` is also found in the names of
places and firms, as in Coal Creek, and has its sense only in a name with no unknown word.
"""

import re
from functools import lru_cache

_WORDS = {
    "load": """load loads demand consumption last? verbrauch bedarf consommation demande demanda
        consumo carga carico fabbisogno verbruik belasting forbrug forbruk forbrukning kulutus
        zapotrzebowanie spotreba zatizeni consum tuketim потребление споживання""",
    "wind": """wind eolien eolienne eolica eolico vind tuuli wiatr wiatrowa wiatrowe wiatrowych
        vetrne eolian ruzgar wnd""",
    "power": """power output generation production leistung erzeugung einspeisung puissance
        generacion produccion potencia geracao producao generazione produzione potenza vermogen
        productie opwek produktion produksjon tuotanto teho generacja""",
    "solar": """solar pv photovoltaic photovoltaik solaire fotovoltaica fotovoltaico solare aurinko
        sol? zon? sun?""",
    "fuel": """coal? lignite? gas? oil? fossil? nuclear? hydro? hydraulic? water? biomass? biogas?
        waste? thermal? geothermal? peat? diesel? ccgt? ocgt? pumped? battery? batteries? storage?
        renewable? renewables? kohle? braunkohle? steinkohle? erdgas? kern? wasser? biomasse?
        pumpspeicher? erneuerbare? charbon? gaz? fioul? nucleaire? hydraulique? bioenergies?
        carbon? hidraulica? hidrica? termica? termico? biomasa? biomassa? carbone? idrico?
        geotermico? kolen? vand? vann? vatten? karn? vesi? ydin?""",
    "speed": "speed velocity ws wspd gust mph knots geschwindigkeit vitesse velocidad velocita",
    "other": """direction pressure density temp temperature humidity dew bulb deg height elevation
        lat latitude lon longitude price cost lmp lbmp usd eur capacity factor reactive mvar kvar
        voltage frequency id ptid index unnamed row interval second seconds week weekday holiday
        weekend flag status quality count dst version percent percentage perc pct prices rrp mcp smp
        preis prix precio prezzo preco prijs pris hinta gbp aud cad dkk nok sek pln chf co2
        emission emissions intensity temperatur temperatura richtung irradiance precipitation
        rpm pitch yaw torque kva mva apparent hz installed installierte capacite capacidad
        availability capability indicator share? rate? angle? spot? rain? cloud? code?""",
    "forecast": """forecast forecasts forecasted fcst predicted prediction scheduled planned
        expected ahead intraday prognose prognostizierte prognos prognoza prevision previsione
        prognozowane prognozowana previsao prevista previsto programada voorspelling ennuste
        mtlf stlf stwpf da? dam?""",
    "actual": """actual actuals measured observed realised realized realisierte realise realisee
        gemessen rzeczywiste medida real? ist? rt?""",
    # Quantities beside the one wanted, which are read only where nothing else is.
    "lesser": """theoretical available net peak min max std minimum maximum stddev deviation
        potential possible setpoint limit residual residuelle profile curtailed curtailment lost?
        loss losses import imports export exports exchange interchange interconnector flow pumping
        auxiliary error diff difference minus cumulative counter reserve? reserves previous
        shed shedding reduction response unserved shortage""",
    # Words that tell one measure of a quantity from another.
    "measure": """gross brutto netto bruta neta brute nette market native national operational
        transmission underlying metered settled settlement scada telemetered estimated estimate
        adjusted imputed corrected corrigee cleaned raw initial final preliminary revised
        normalised normalized smoothed incl including inkl excl excluding exkl with without mit
        ohne avec sans plus generated sent upscaled median high? low?""",
    "alternative": "scenario member sample ensemble realisation realization quantile percentile",
    "total": """total totals sum system statewide aggregate nyca nyiso gesamt summe totale totaal
        totalt yhteensa toplam overall rto all?""",
    "part": """north south east west central northern southern eastern western nord sud est ouest
        ost norte sur este oeste centro upper lower coast coastal inland city urban rural onshore
        offshore terrestre mer residential commercial industrial industry agricultural households
        a b c d e f g h""",
    "place": """zone region area farm plant site station bus node location park parc parque turbine
        feeder substation state country zona gebiet""",
    "kind": """type category fuel source technology variable parameter metric item kind series
        quantity measure measurement attribute run carrier signal tag typ tipo fonte filiere""",
    "plain": """value values active energy electricity electric electrical integrated mean average
        avg hourly aggregated data grid gen of from the in de di del en energie energia strom netz
        kraft voima wirk wert valor valeur valore name date time hour stamp start end ending
        beginning""",
}
SENSES = {
    word.rstrip("?"): (sense, word.endswith("?"))
    for sense, listed in _WORDS.items()
    for word in listed.split()
}
# Any of these may also be a zone's name or code, so they tell only if every name has one.
CALENDAR = (
    "[a-z]*days?|weekends?|week|month|mon|tue|wed|thu|fri|sat|sun|winter|spring|summer|autumn|fall|"
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|"
    "nov(ember)?|dec(ember)?|(werk|sams|sonn|feier)tage?|sommer|hiver|ete|invierno|verano"
)
LONGEST_COMPOUND = 40
_STEMS = [word for word in SENSES if len(word) > 3] + ["net", "gen", "max", "min", "sol", "id"]
_STEM = re.compile(f"({'|'.join(sorted(_STEMS, key=len, reverse=True))})")


@lru_cache(maxsize=4096)
def stems(word: str) -> tuple[str, ...]:
    """Split a compound made wholly of known words, such as TOTALDEMAND or Verbrauchsprognose."""
    if word in SENSES or len(word) > LONGEST_COMPOUND:
        return (word,)
    pieces = _STEM.split(word)
    whole = len(pieces) > 3 and not pieces[0] and set(pieces[2::2]) <= {"", "s"}
    return tuple(pieces[1::2]) if whole else (word,)
