import numpy as np
import pandas as pd
import pytest

from gridsddp.data.series.wind import read_wind
from gridsddp.errors import InputError

TIMES = pd.date_range("2021-06-01", periods=6, freq="h")


def save(path, times=TIMES, **columns):
    path.parent.mkdir(exist_ok=True)
    pd.DataFrame({"time": times, **columns}).to_csv(path, index=False)
    return path


def test_files_are_farms_in_natural_or_given_order(tmp_path, caplog):
    paths = [save(tmp_path / f"Wind{number}.csv", value=number) for number in (10, 1, 2)]
    (tmp_path / "Plants.csv").write_text("Name,Max Capacity (MW),Min Up Time (h)\rA,5,1\rB,6,2\r")
    wind = read_wind([tmp_path])
    assert wind.mean().to_dict() == {"Wind1": 1, "Wind2": 2, "Wind10": 10}
    assert list(wind) == ["Wind1", "Wind2", "Wind10"]
    assert "Plants.csv" in caplog.text
    assert list(read_wind([*paths, paths[0]])) == ["Wind10", "Wind1", "Wind2"]
    with pytest.raises(InputError, match=r"Plants\.csv: no column holds a time"):
        read_wind([tmp_path / "Plants.csv"])


def test_columns_are_farms_but_a_total_is_not(tmp_path):
    path = save(tmp_path / "a.csv", hill_kw=1000, coast_kw=2000, total_kw=3000)
    assert read_wind([path]).mean().to_dict() == {"hill": 1, "coast": 2}
    assert list(read_wind([path], columns=["coast_kw", "hill"])) == ["coast", "hill"]


def test_long_form(tmp_path):
    path = save(tmp_path / "a.csv", TIMES.repeat(2), site_id=[7, 3] * 6, power=range(12))
    wind = read_wind([path])
    assert wind.to_dict("list") == {"7": [0, 2, 4, 6, 8, 10], "3": [1, 3, 5, 7, 9, 11]}


def test_names_are_unique(tmp_path):
    paths = [save(tmp_path / folder / "wind.csv", power=mw) for mw, folder in enumerate("ab")]
    paths += [save(tmp_path / f"{name}.csv", north=1, south=2) for name in "cd"]
    names = ["wind", "wind #2", "c north", "c south", "d north", "d south"]
    assert list(read_wind(paths)) == names


def test_toolkit_layout(tmp_path):
    lines = ["SiteID, 1.0", "Longitude, -100.5", "Latitude, 41.5"]
    lines += ["Year,Month,Day,Hour,Minute,air density (kg/m^3),power (MW),wind speed (m/s)"]
    lines += [f"2012,3,4,{step // 12},{step % 12 * 5},1.1,{step},9" for step in range(24)]
    (tmp_path / "site.csv").write_text("\n".join(lines))
    wind = read_wind([tmp_path / "site.csv"])
    assert list(wind.index) == list(pd.date_range("2012-03-04", periods=2, freq="h"))
    np.testing.assert_allclose(wind["site"], [5.5, 17.5])


@pytest.mark.parametrize("name", ["wind speed at 100m (m/s)", "WindSpeed", "ws100", "wind (m/s)"])
def test_speed_is_not_power(tmp_path, name):
    path = save(tmp_path / "a.csv", **{name: 8.5, "air temperature (K)": 280})
    for columns in None, [name]:
        with pytest.raises(InputError, match=r"a\.csv: column .* is wind speed, but power"):
            read_wind([path], columns=columns)


def test_gaps_keep_their_rows(tmp_path, caplog):
    first = save(tmp_path / "a.csv", TIMES.delete(2), power=1)
    second = save(tmp_path / "b.csv", TIMES.delete([0, 2]), power=2)
    wind = read_wind([first, second])
    assert list(wind.index) == list(TIMES)
    np.testing.assert_allclose(wind.T, [[1, 1, np.nan, 1, 1, 1], [np.nan, 2, np.nan, 2, 2, 2]])
    assert len(caplog.messages) == 1


@pytest.mark.parametrize("zone", ["America/Chicago", "Europe/Paris", "Australia/Sydney"])
@pytest.mark.parametrize("offsets", [True, False])
def test_rows_stay_consecutive_through_daylight_saving(tmp_path, caplog, zone, offsets):
    times = pd.date_range("2021-03-01", "2021-11-20", freq="h", tz=zone)
    path = save(
        tmp_path / "a.csv", times if offsets else times.tz_localize(None), MW=range(len(times))
    )
    np.testing.assert_allclose(read_wind([path])["a"], np.arange(len(times)))
    assert len(caplog.messages) == 1
    assert "daylight saving" in caplog.text


def test_farms_in_different_time_zones_are_aligned(tmp_path):
    times = TIMES.tz_localize("UTC")
    first = save(tmp_path / "a.csv", times, power=range(6))
    second = save(tmp_path / "b.csv", times.tz_convert("Asia/Tokyo"), power=range(6))
    np.testing.assert_allclose(read_wind([first, second]).T, [range(6), range(6)])


def test_farms_need_a_common_hour(tmp_path):
    save(tmp_path / "a.csv", hill=1)
    save(tmp_path / "b.csv", TIMES + pd.Timedelta(days=365), coast=1)
    with pytest.raises(InputError, match="no hour has a value for every farm"):
        read_wind([tmp_path])


@pytest.mark.parametrize(
    "name", ["{farm}_{year}.csv", "{year}/{farm}.csv", "{farm}/{year}.csv", "{farm}-{month}.csv"]
)
@pytest.mark.parametrize("farms", [["Wind1"], ["Wind1", "Wind2"]])
@pytest.mark.parametrize("shared_hours", [0, 1, 4])
def test_the_periods_of_a_farm_are_joined(tmp_path, name, farms, shared_hours):
    times = pd.date_range("2020-12-31 18:00", periods=12, freq="h")
    power = np.arange(24).reshape(2, 12)[: len(farms)]
    for farm, own in zip(farms, power, strict=True):
        for hours in slice(6 + shared_hours), slice(6, None):
            first = times[hours][0]
            path = tmp_path / name.format(farm=farm, year=first.year, month=f"{first:%b}")
            save(path, times[hours], power=own[hours])
    wind = read_wind([tmp_path])
    assert list(wind.index) == list(times)
    np.testing.assert_allclose(wind.T, power)


def test_a_folders_other_quantities_and_total_are_not_farms(tmp_path):
    hill, coast = np.array([1, 5, 2, 8, 3, 4]), np.array([9, 2, 6, 1, 7, 7])
    files = {"hill": hill, "coast": coast, "county": hill + coast, "solar": 3, "hill_forecast": 4}
    for name, power in files.items():
        save(tmp_path / f"{name}.csv", MW=power)
    assert list(read_wind([tmp_path])) == ["coast", "hill"]


@pytest.mark.parametrize(("other", "farms"), [("a (1)", 1), ("a - Copy", 1), ("b", 2)])
def test_a_copy_of_a_file_is_no_second_farm(tmp_path, other, farms):
    path = save(tmp_path / "a.csv", mw=5)
    (tmp_path / f"{other}.csv").write_bytes(path.read_bytes())
    assert read_wind([tmp_path]).shape[1] == farms
