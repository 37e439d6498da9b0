"""The atmosphere is subtracted once from an absolute pressure, and never from a gauge one."""

import numpy as np
import pandas as pd
import pytest
from support.loggers import (
    START,
    WEIGHT,
    assert_is_the_record,
    pressure,
    read_quietly,
    save,
    save_record,
    stamps,
)

from nearshore.errors import InputError, NearshoreWarning
from nearshore.io import read_record

AIR_TIMES = START + pd.to_timedelta([-10, 0, 10, 20], "min")
AIR = np.array([1000.0, 1002.0, 1004.0, 1006.0])


@pytest.fixture
def absolute(tmp_path):
    air = 100_200 + np.arange(400) / 4 * 200 / 600
    return save_record(tmp_path / "a.csv", (pressure() + air) / 100, name="pressure (mbar)")


def test_an_unlabelled_pressure_above_one_atmosphere_is_not_guessed(absolute):
    with pytest.raises(InputError, match=r"gauge \(16\.\d m.*absolute \(6\.\d m.*--atmosphere 0"):
        read_record(absolute)
    mean = pressure().mean()
    for options, expected in [
        ({"atmosphere": 0}, mean + 100_217),
        ({"atmosphere": 1002}, mean + 17),
        ({"depth": 7}, mean + 100_217 - 101_325),
        ({"depth": 17}, mean + 100_217),
    ]:
        assert read_quietly(absolute, **options).pressure.mean() == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(
    ("header", "times", "values"),
    [
        ("time,air pressure (hPa)", AIR_TIMES, AIR),
        ("Date,Baro", AIR_TIMES.strftime("%d/%m/%Y %H:%M"), AIR / 10),
        ("", AIR_TIMES[::-1], AIR[::-1] * 100),
        ("time,pressure (inHg)", AIR_TIMES, AIR / 33.86389),
        ("time,p (hPa)", AIR_TIMES, [1000, -9999, 1004, 1006]),
        ("time,p (hPa)", AIR_TIMES.to_julian_date() - 2_415_018.5, AIR),
    ],
)
def test_a_barometer_is_followed_on_its_own_clock(tmp_path, absolute, header, times, values):
    barometer = save(tmp_path / "air.csv", header, times, values)
    assert_is_the_record(read_record(absolute, atmosphere=barometer))


def test_a_barometer_in_another_zone_is_matched_in_utc(tmp_path):
    air = 100_200 + np.arange(400) / 12
    logger = save(tmp_path / "a.csv", "time GMT-08:00,p (Pa)", stamps(), pressure() + air)
    barometer = save(tmp_path / "air.csv", "time UTC,p", AIR_TIMES + pd.Timedelta("8h"), AIR)
    record = read_record(logger, atmosphere=barometer)
    assert_is_the_record(record, stamps() + pd.Timedelta("8h"))


def test_a_barometer_settles_the_records_day_and_month(tmp_path):
    times = stamps(start="2024-03-04 12:00")
    logger = save(tmp_path / "a.csv", "t,p_Pa", times.strftime("%d/%m/%Y %T"), pressure() + 1e5)
    barometer = save(tmp_path / "air.csv", "time,hPa", times[[0, -1]], [1000, 1000])
    assert_is_the_record(read_record(logger, atmosphere=barometer), times)


def test_a_barometer_may_be_a_column_of_the_record_itself(tmp_path):
    header = "time,Pressure incl. atmosphere (Pa),Baro (hPa)"
    path = save(tmp_path / "a.csv", header, stamps(), pressure() + 99_000, [990] * 400)
    assert_is_the_record(read_record(path, atmosphere=path))


def test_a_barometer_from_another_month_is_refused(tmp_path, absolute):
    barometer = save(tmp_path / "air.csv", "time,hPa", AIR_TIMES + pd.Timedelta("30D"), AIR)
    with pytest.raises(InputError, match="misses the record by 30"):
        read_record(absolute, atmosphere=barometer)


@pytest.mark.parametrize(("name", "extra"), [("pressure (Pa)", 0), ("sea pressure (Pa)", 1e5)])
def test_the_atmosphere_is_not_subtracted_twice(tmp_path, name, extra):
    path = save_record(tmp_path / "a.csv", pressure() + extra, name=name)
    with pytest.warns(NearshoreWarning, match="subtracted"):
        record = read_record(path, atmosphere=1013)
    np.testing.assert_allclose(record.pressure, pressure() + extra)


def test_time_in_the_air_shows_the_datum_of_a_deep_sensor(tmp_path):
    gauge = np.concatenate([np.full(200, 3.0), pressure() + 1e5])
    for air in (0, 99_000):
        record = read_quietly(save_record(tmp_path / "a.csv", gauge + air))
        np.testing.assert_allclose(record.pressure, gauge, atol=3.1)


def test_high_symmetric_waves_show_that_the_water_is_deep(tmp_path):
    head = 12.5 + 0.8 * np.sin(np.arange(2000) / 4 * 2 * np.pi / 13)
    path = save_record(tmp_path / "a.csv", head * WEIGHT / 1e3, name="pressure (kPa)")
    with pytest.warns(NearshoreWarning, match=r"could not exist in 2\.\d m"):
        np.testing.assert_allclose(read_record(path).pressure, head * WEIGHT)


def test_the_plain_format_is_above_the_atmosphere(tmp_path):
    path = save(tmp_path / "a.csv", "time_s,pressure_Pa", np.arange(400) / 4, pressure() + 1e5)
    with pytest.warns(NearshoreWarning, match="If it is absolute, give --atmosphere"):
        np.testing.assert_allclose(read_record(path).pressure, pressure() + 1e5)
