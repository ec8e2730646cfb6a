"""Only what plainly belongs together is summed. The layouts follow publishers'; the numbers are
invented."""

import logging
import re

import numpy as np
import pandas as pd
import pytest

from gridsddp.data.series.load import read_load
from gridsddp.data.series.wind import read_wind
from gridsddp.errors import InputError

TIMES = pd.date_range("2021-01-13", periods=48, freq="h")
RANDOM = np.random.default_rng(0)


def demand(mean):
    shape = 1 - 0.2 * np.cos(np.arange(48) * np.pi / 12)
    return (mean * (shape + RANDOM.normal(0, 0.01, 48))).round(1)


def gusts(mean):
    return RANDOM.uniform(0.1 * mean, 1.9 * mean, 48).round(1)


# In a layout, each name is followed by its numbers, as an expression in these series.
SERIES = {"a": demand(9000), "b": demand(4000), "c": demand(1500), "d": demand(600)}
SERIES |= {"like_a": demand(9600), "like_b": demand(4100), "flow": gusts(300) - 300}
SERIES |= {"u": gusts(700), "v": gusts(200), "w": gusts(80), "x": gusts(3000), "y": gusts(50)}
SERIES |= {"empty": np.full(48, np.nan), "zero": np.zeros(48)}
SERIES["sun"] = np.maximum(0, -900 * np.cos(np.arange(48) * np.pi / 12)).round(1)
SERIES["like_u"] = (SERIES["u"] * RANDOM.normal(1.03, 0.01, 48)).round(1)


def numbers(expression):
    return pd.eval(expression, resolvers=[SERIES], engine="python")


def write(folder, layout):
    """`A=a; B=b` is a wide table. `label, value: A=a; B=b` is a long one."""
    headings, _, body = layout.rpartition(": ")
    columns = {name: numbers(e) for name, e in (pair.split("=") for pair in body.split("; "))}
    table = pd.DataFrame(columns, TIMES.rename("time"))
    if headings:
        *labels, value = headings.split(", ")
        table.columns = pd.MultiIndex.from_tuples([n.split("|") for n in table], names=labels)
        table = table.stack(labels, future_stack=True).dropna().rename(value)
    table.to_csv(folder / "a.csv", float_format="%.10g")
    return folder / "a.csv"


def read(subject, path, **options):
    if subject == "load":
        return read_load([path], **options)
    return read_wind([path], summed=True, **options).sum(axis=1, skipna=False)


LOADS = {
    "North load=b; South load=like_b": "b + like_b",
    "Zone A demand (MW)=b; Zone B demand (MW)=like_b": "b + like_b",
    "Ames=a; Boone=b; Toronto Hydro=d": "a + b + d",
    "Residential load=b; Industrial load=like_b": "b + like_b",
    "North load (MW)=a; South (MW)=b": "a + b",
    "North=a; South=b; Other=d; wind=u; solar=v": "a + b + d",
    "; ".join(f"{bus}=d" for bus in range(1, 25)): "24 * d",
    "Demand Forecast (MW)=like_a; Demand (MW)=a; Net Generation (MW)=x; Total Interchange (MW)=flow"
    "; Sum(Valid DIBAs) (MW)=flow; Demand (MW) (Imputed)=empty; Demand (MW) (Adjusted)=a"
    "; Net Generation (MW) from Coal=x; Net Generation (MW) from Natural Gas=x": "a",
    "Demand (MW)=a; Sum(Valid DIBAs) (MW)=flow": "a",
    "Demand=a; Total=a + x": "a",
    "Ames load (MW)=b; Total (MW)=a": "a",
    "Contracted Demand=a; Manual Load Reduction=y": "a",
    "Ames school=sun; Boone school=sun / 3": "sun * 4 / 3",
    "Day-ahead Total Load Forecast [MW] - BZN|FR=like_a; Actual Total Load [MW] - BZN|FR=a": "a",
    "LRZ1 MTLF (MWh)=like_a; LRZ1 ActualLoad (MWh)=a; LRZ2_7 MTLF (MWh)=b"
    "; LRZ2_7 ActualLoad (MWh)=b; MISO MTLF (MWh)=a; MISO ActualLoad (MWh)=a + b": "a + b",
    "Coal Market=x; Coal Self=x; Wind Market=u; Wind Self=v; Others=y; Load=a": "a",
    "DAY=a; DEC=b; DUQ=d": "a + b + d",
    "AT=a; HR=c; HB=d": "a + c + d",
    "CSWS=a; EDE=c; GRDA=d; KCPL=b": "a + b + c + d",
    "TOTALDEMAND=a; AVAILABLEGENERATION=x; DEMANDFORECAST=flow; NETINTERCHANGE=flow": "a",
    "DA_Demand=like_a; RT_Demand=a; DA_LMP=y; RT_EC=y; Dry_Bulb=y": "a",
    "Total Load=a; Most recent forecast=a; Most recent P10=b; Most recent P90=like_a": "a",
    "Real=a; Prevista=like_a; Programada=like_a": "a",
    "Demanda=a; Eólica=u; Nuclear=x; Ciclo combinado=x; Precio=y": "a",
    "Consommation (MW)=a; Prévision J-1 (MW)=like_a; Fioul (MW)=y; Gaz (MW)=x; Pompage (MW)=y": "a",
    "Stromverbrauch [MW]=a; Residuallast [MW]=b; Verbrauchsprognose [MW]=like_a": "a",
    "GrossConsumptionMWh=a; CentralPowerMWh=x; HydroPowerMWh=y; PowerToHeatMWh=y": "a",
    "Kulutus (MW)=a; Tuulivoima (MW)=u; Kaukolämpö (MW)=x": "a",
    "Load (MW)=a; Hodnota (MW)=x": "a",
    "Demand=a; Demand incl. losses=like_a": "a",
    "LOAD_TYPE=zero; POS=y; MW=a": "a",
    "MARKET_RUN_ID, Load: RTM=like_a; ACTUAL=a": "a",
    "NSW1=a; RRP=y; Spot=y": "a",
    "Load (MW)=a; Spare (MW)=empty": "a",
    "Actual (MW)=a; Revised (MW)=empty": "a",
    "DE_load=a + b + c; DE_ab_load=a + b; DE_amp_load=a; DE_bw_load=b; DE_te_load=c": "a + b + c",
    "load_area, mw: AE=a; BC=b; CE=c; RTO=a + b + c": "a + b + c",
    "Bidding Zone, Total Load [MW]: North=a; Sicily=b; Sardinia=c; Italy=a + b + c": "a + b + c",
    "zone, load: Ames=b; Boone=like_b": "b + like_b",
    "type-name, value: Demand=a; Day-ahead demand forecast=like_a; Net generation=x": "a",
    "name, value: Demanda real=a; Demanda prevista=like_a; Demanda programada=a": "a",
    "MARKET_RUN_ID, MW: DAM=like_a; 2DA=like_a; RTM=like_a; ACTUAL=a": "a",
    "region, variable, value: N|load=a; N|price=y; S|load=b; S|price=y": "a + b",
    "category, MW: Residential=a; Commercial=b": "a + b",
}
WINDS = {
    "Hill=u; Lost Creek=v; Coal Creek=w": "u + v + w",
    "Hill wind (MW)=u; Brae wind (MW)=v; Solar (MW)=x": "u + v",
    "Hill Wind Farm (MW)=u; Brae (MW)=v": "u + v",
    "Turbine 1 (kW)=u * 1000; Turbine 2 (kW)=like_u * 1000": "u + like_u",
    "Wind=y; Power (MW)=u": "u",
    "Wind=u; Solar=v; Total generation=x": "u",
    "Wind (MW)=u; Vodni (MW)=x; Jaderne (MW)=x": "u",
    "Demand (MW)=a; Net Generation (MW)=x; Net Generation (MW) from Coal=x"
    "; Net Generation (MW) from Hydropower=v; Net Generation (MW) from Wind=u": "u",
    "Wind Offshore - Actual [MW]=empty; Wind Onshore - Actual [MW]=u; Waste - Actual [MW]=y": "u",
    "Wind Onshore [MW] Day Ahead=v; Wind Onshore [MW] Intraday=v; Wind Onshore [MW] Actual=u": "u",
    "ND=a; TSD=like_a; EMBEDDED_WIND_GENERATION=u; EMBEDDED_WIND_CAPACITY=x; IFA_FLOW=flow": "u",
    "GAS=x; COAL=x; WIND=u; IMPORTS=v; GENERATION=a; WIND_perc=y": "u",
    "ACTUAL_SYSTEM_WIDE=u + v; COP_HSL_SYSTEM_WIDE=x; STWPF_SYSTEM_WIDE=x; ACTUAL_LZ_WEST=u"
    "; STWPF_LZ_WEST=x; ACTUAL_LZ_NORTH=v": "u + v",
    "Measured & Upscaled=u; Most recent forecast=v; Most recent P10=w; Monitored capacity=x": "u",
    "OffshoreWindLt100MW_MWh=w; OffshoreWindGe100MW_MWh=u; OnshoreWindGe50kW_MWh=v"
    "; HydroPowerMWh=y; LocalPowerMWh=x": "u + v + w",
    "Eolien (MW)=u + v; Eolien terrestre (MW)=u; Eolien offshore (MW)=v; Gaz (MW)=x": "u + v",
    "Windenergie=u; Wasserkraft=x; Sonstige=v": "u",
    "Wind power generation - real time data=u": "u",
    "Wind total=u + v; Wind offshore=v": "u + v",
    "Wind=u; Wind curtailment=y; Wind share=y": "u",
    "Wind speed (m/s)=y; Power (kW)=u * 1000; Power, Maximum (kW)=x; Energy Export (kWh)=x"
    "; Potential power (kW)=x; Apparent power (kVA)=x; Generator RPM=x": "u",
    "electricity=u; wind_speed=y": "u",
    "fuel_type, mw: Coal=x; Multiple Fuels=v; Other=y; Wind=u": "u",
    "Primary Source, Actual Generation [MW]: Thermal=x; Self-consumption=v; Wind=u": "u",
    "name, value: Eólica=u; Nuclear=x; Ciclo combinado=v": "u",
    "Area, Production Type, MW: DK1|Wind Onshore=u; DK1|Wind Offshore=v; DK1|Biomass=x"
    "; DK2|Wind Onshore=w; DK2|Biomass=x": "u + v + w",
    "HUB, RENEWABLE_TYPE, MW: NP15|Solar=x; NP15|Wind=u; SP15|Solar=x; SP15|Wind=v": "u + v",
    "plant, Fuel Type, MW: Hill|WIND=u; Brae|WIND=v; Bruce|NUCLEAR=x; Lake|OTHER=y": "u + v",
    "area, wind_mw: A=u; B=v; C=w; AB=u + v; Pool=u + v + w": "u + v + w",
    "farm, MW: Hill Wind=u; Castle Height=v": "u + v",
}
DOUBTFUL = [
    ("load", "Market Demand=like_a; Ontario Demand=a"),
    ("load", "National Demand=a; Transmission System Demand=like_a"),
    ("load", "Gross demand=a; Native demand=b"),
    ("load", "Alberta Internal Load=like_a; Pool Load=a"),
    ("load", "North gross=a; North metered=a * 0.7; South gross=b; South metered=b * 0.7"),
    ("load", "INDO=a; ITSDO=like_a"),
    ("load", "ND=a; TSD=like_a; ENGLAND_WALES_DEMAND=a * 0.9; IFA_FLOW=flow"),
    ("load", "Load=a; Load North=b"),
    ("load", "Load 2019=a; Load 2020=b"),
    ("load", "Scenario 1=a; Scenario 2=b"),
    ("load", "Winter=a; Summer=b"),
    ("load", "Day 1=a; Day 2=like_a; Day 3=b"),
    ("load", "Ames=a; Tie=flow"),
    ("load", "Ames=a; Boone=b; Clive=c; Iowa=(a + b + c) * 1.02"),
    ("load", "area, MW: PGE=b; SCE=c; ISO=b + c; AZPS=a"),
    ("load", "version, load: v1=like_a; v2=a"),
    ("load", "type, value: D=a; DF=like_a; NG=x; TI=flow"),
    ("load", "Ames=a; Boone=b; Sum of ties=y"),
    ("load", "ACTUAL_AIL=a; Genesee=v; Sundance=w"),
    ("load", "需要=a; 太陽光=sun"),
    ("wind", "VTE [MW]=u; FVE [MW]=sun"),
    ("wind", "plant, MW: Hill=u; Brae=v; Mesa=sun"),
    ("wind", "風力=u; 需要=9000 + 3 * sun"),
    ("wind", "WIND=u; GENERATION=a"),
    ("wind", "Wind=u; Wind offshore=v"),
    ("wind", "Wind metered=u; Wind estimated=v"),
    ("wind", "Wind Alpha=u; Wind Omega=like_u"),
    ("wind", "Prairie Wind (MW)=u; Vodni (MW)=x"),
    ("wind", "Hill=u; Brae=v; Total=x"),
    ("wind", "P_avg=u; Q_avg=v; Ws_avg=y; Ot_avg=y"),
    ("wind", "TARGETVAR=u; U10=flow; V10=flow"),
    ("wind", "psrType, quantity: B16=x; B18=v; B19=u"),
]
PLAIN = [("load", *case) for case in LOADS.items()]
PLAIN += [("wind", *case) for case in WINDS.items()]


@pytest.mark.parametrize(("subject", "layout", "right"), PLAIN, ids=lambda text: text[:40])
def test_a_plain_choice_is_made(tmp_path, subject, layout, right):
    np.testing.assert_allclose(read(subject, write(tmp_path, layout)), numbers(right))


@pytest.mark.parametrize(("subject", "layout"), DOUBTFUL, ids=lambda text: text[:40])
def test_a_doubt_is_refused_with_a_line_that_settles_it(tmp_path, subject, layout):
    path = write(tmp_path, layout)
    with pytest.raises(InputError, match=r"a\.csv: it is not plain.*candidates are") as refusal:
        read(subject, path)
    name = re.search(r'`columns: \["(.*?)"\]`', str(refusal.value))[1]
    right = re.search(rf"(?:^|[;:] ){re.escape(name)}=([^;]*)", layout)[1]
    np.testing.assert_allclose(read(subject, path, columns=[name]), numbers(right), atol=0.01)


@pytest.mark.parametrize(
    ("subject", "layout"),
    [
        ("load", "Coal=x; Gas=x; Hydro Pumped Storage Consumption=y; Sonstige=v"),
        ("load", "Fuel Category, Gen MW: Nuclear=x; Wind=u; Other=y"),
        ("wind", "fuel, MW: Solar=x"),
        ("wind", "Coal=x; Gas=x; Sonstige=v"),
        ("wind", "Verbrauch=a; Photovoltaik=v"),
        ("wind", "Wind actual (MW)=empty; Wind forecast (MW)=u"),
        ("load", "Ames load=a; Boone load=empty"),
    ],
)
def test_nothing_else_stands_in_for_what_is_absent(tmp_path, subject, layout):
    with pytest.raises(InputError, match=r"no (column|row) holds|has no values|has the fewest"):
        read(subject, write(tmp_path, layout))


@pytest.mark.parametrize(
    ("columns", "right"),
    [
        (["MW"], "u + v"),
        (["wind", "DK2"], "v"),
        (["DK1 Wind"], "u"),
        (["DK1"], "u"),
        (["Gas", "MW"], "x + y"),
    ],
)
def test_columns_may_name_any_label(tmp_path, columns, right):
    layout = "area, fuel, MW: DK1|Wind=u; DK1|Gas=x; DK2|Wind=v; DK2|Gas=y"
    np.testing.assert_allclose(
        read("wind", write(tmp_path, layout), columns=columns), numbers(right)
    )


def test_naming_the_column_of_numbers_does_not_count_a_total_twice(tmp_path):
    path = write(tmp_path, "zone, mw: A=a; B=b; RTO=a + b")
    np.testing.assert_allclose(read_load([path], columns=["mw"]), numbers("a + b"))


def test_long_form_with_several_columns_of_numbers(tmp_path):
    def save(first, second):
        zones = [
            pd.DataFrame(
                {"zone": zone, first: numbers(zone), second: numbers(f"like_{zone}")}, TIMES
            )
            for zone in "ab"
        ]
        pd.concat(zones).to_csv(tmp_path / "a.csv")
        return [tmp_path / "a.csv"]

    np.testing.assert_allclose(read_load(save("Load", "Adjusted load")), numbers("a + b"))
    with pytest.raises(InputError, match=r"not plain.*'ND', 'TSD'"):
        read_load(save("ND", "TSD"))
    right = numbers("like_b")
    np.testing.assert_allclose(read_load(save("ND", "TSD"), columns=["b TSD"]), right)
    np.testing.assert_allclose(read_load(save("ND", "TSD"), columns=["b", "TSD"]), right)


def test_a_zone_that_is_named_like_something_else_is_not_dropped_in_silence(tmp_path, caplog):
    read("load", write(tmp_path, "CA=a; WA=b; ID=c"))
    assert re.search("columns left out.*'ID'", caplog.text)


def test_farms_with_a_bus_each_need_not_be_parts_of_a_whole(tmp_path):
    path = write(tmp_path, "Alpha=u; Omega=like_u; Both=u + like_u")
    assert list(read_wind([path])) == ["Alpha", "Omega"]


def test_two_measures_in_two_files_are_not_added(tmp_path):
    for name, series in ("Market Demand", "like_a"), ("Ontario Demand", "a"):
        write(tmp_path, f"{name}={series}").rename(tmp_path / f"{series}_.csv")
    with pytest.raises(InputError, match="not plain"):
        read_load([tmp_path])


@pytest.mark.parametrize("seed", range(10))
def test_totals_of_any_nesting_are_counted_once(tmp_path, seed):
    random = np.random.default_rng(seed)
    parts = random.uniform(0, 1, (48, 7)) * random.uniform(10, 1000, 7)
    groups = [random.choice(7, size, replace=False) for size in (2, 4, 7)]
    table = np.column_stack([parts, *(parts[:, group].sum(axis=1) for group in groups)])
    names = [f"{name}ia" for name in "klmnpqrstv"]
    pd.DataFrame(random.permutation(table, axis=1), TIMES, names).to_csv(tmp_path / "a.csv")
    for subject in "load", "wind":
        np.testing.assert_allclose(read(subject, tmp_path / "a.csv"), parts.sum(axis=1))


@pytest.mark.parametrize(
    "header",
    [
        ",Biomass,Wind Onshore,Wind Offshore\n,Aggregated,Aggregated,Aggregated\n",
        "time,Solar,Wind Onshore,Wind Offshore\n,Actual,Actual,Actual\n,[MW],[MW],[MW]\n",
        "fuel,Gas,Wind,\narea,North,North,South\ntime,,,\n",
    ],
)
def test_a_header_of_several_rows_is_read_whole(tmp_path, header):
    rows = pd.DataFrame({name: SERIES[name] for name in "xuv"}, TIMES).to_csv(header=False)
    (tmp_path / "a.csv").write_text(header + rows)
    np.testing.assert_allclose(read("wind", tmp_path / "a.csv"), numbers("u + v"))


@pytest.mark.parametrize(
    ("subject", "layout", "said", "right"),
    [
        ("load", "Demand=a; RRP=y", "'Demand'", "a"),
        ("load", "zone, MW: Ames=a; Boone=b", "'MW' for 'Ames', 'Boone'", "a + b"),
        ("wind", "Wind (MW)=u; Hydro (MW)=x", "'Wind (MW)'", "u"),
    ],
)
def test_one_line_says_what_was_read(tmp_path, caplog, subject, layout, said, right):
    caplog.set_level(logging.INFO, "gridsddp")
    read(subject, write(tmp_path, layout))
    (line,) = [record.message for record in caplog.records if record.levelname == "INFO"]
    assert line.startswith(f"{subject}: read {said} from ")
    assert f"mean {numbers(right).mean():,.7g} MW" in line


def test_a_code_may_be_saved_as_a_decimal_and_have_gaps(tmp_path):
    codes = [np.nan] + [0.0] * 47
    pd.DataFrame({"LOAD_TYPE": codes, "MW": SERIES["a"]}, TIMES).to_csv(tmp_path / "a.csv")
    np.testing.assert_allclose(read("load", tmp_path / "a.csv"), SERIES["a"])
