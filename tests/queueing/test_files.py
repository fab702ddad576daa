"""Tables of demand as people keep them, and the commands."""

import io
import json
from contextlib import nullcontext
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from click.testing import CliRunner

from dss.cli import main
from dss.errors import InputError
from dss.tables import File, Reading
from queueing.formats._importing import import_queue
from queueing.formats._spans import opening_hours_text, read_opening_hours
from queueing.sample import sample_queue
from tests.queueing.queues import PAPER, result
from tests.reading import read_with

CLEAN = [{"start": "2027-03-15T08:00", "calls": 42, "handle_time": 205}, {"start": "2027-03-15T08:30", "calls": 0}]


def imported(text, interval=None, **options):
    queue, notes = read_with(
        lambda files, reading: import_queue(files, reading, interval), text, name="calls.csv", **options
    )
    return queue.as_json(), notes


@pytest.mark.parametrize(
    "text",
    [
        "interval_start,volume,AHT\n2027-03-15 08:00,42,205\n2027-03-15 08:30,0,0",
        "Calls by half-hour\n\nDate;Time;Offered;Handle time\n15.03.2027;8:00;42;3:25\n;8:30;0;\nTotal;;42;",
        "Day\tInterval\tArrivals\tAHT (min)\n3/15/2027\t08:00-08:30\t42\t3,416666667\n3/15/2027\t08:30-09:00\t0\t-",
        "Time,Calls,Service time\n15 Mar 2027 8:00:00 AM,42,0:03:25\n15 Mar 2027 8:30:00 AM,0,n/a",
        "start,calls,AHT (ms)\n2027-03-15 08:00,42,205000\n2027-03-15 08:30,0,",
        "start,calls,aht\n46461.33333,42,3 min 25 s\n46461.35417,0,",
    ],
)
def test_counts_are_read_however_they_are_written(text):
    assert imported(text)[0]["demand"] == CLEAN


def test_a_workbook_has_demand_and_shifts():
    book = openpyxl.Workbook()
    for row in (["Date", "Time", "Calls", "AHT"], [datetime(2027, 3, 15), time(8), 42, timedelta(seconds=205)]):
        book.active.append(row)
    book.active.append([datetime(2027, 3, 15), time(8, 30), 0])
    sheet = book.create_sheet("Staff")
    sheet.append(["Shift", "Days", "From", "To", "Breaks", "Max"])
    sheet.append(["Night", "Fri-Sat", time(22), time(6), "2:00-2:30", 4])
    book.save(buffer := io.BytesIO())
    queue = import_queue([File("week.xlsx", buffer.getvalue())], Reading()).as_json()
    night = {"name": "Night", "days": ["fri", "sat"], "from": "22:00", "to": "06:00", "max_people": 4}
    assert (queue["demand"], queue["shifts"]) == (CLEAN, [night | {"breaks": [{"from": "02:00", "to": "02:30"}]}])


def test_a_week_or_a_day_needs_no_dates():
    assert imported("Day,Time,Calls\nMonday,9:00,4\nMonday,10:00,")[0]["demand"] == [
        {"start": "mon 09:00", "calls": 4},
        {"start": "mon 10:00"},
    ]
    assert imported("Hour,Kunden\n9,4\n10,5", columns={"calls": "Kunden"})[0]["demand"][1] == {
        "start": "10:00",
        "calls": 5,
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Time,Mon,Tuesday\n800,1,3\n830,2,\nAverage,1.5,3",
            {"mon 08:00": 1, "mon 08:30": 2, "tue 08:00": 3, "tue 08:30": None},
        ),
        ("Date,Time,Calls\n2027-03-15,23:30,1\n,00:00,2", {"2027-03-15T23:30": 1, "2027-03-16T00:00": 2}),
        ("Interval,Calls (per hour)\n08:00-08:29,100\n09:00-09:29,60", {"08:00": 50, "09:00": 30}),
        ("Arrival time,Service time\n08:05,4\n08:10,5\n08:10,3\n08:35,6", {"08:00": 3, "08:30": 1}),
        ("Name,Start,End\nA,08:03,08:09\nB,08:04,08:20\nC,08:19,08:22", {"08:00": 3}),
        ("Time\n2027-10-31T02:13+02:00\n2027-10-31T02:17+02:00\n2027-10-31T02:24+01:00", {"2027-10-31T02:00": 2}),
    ],
)
def test_other_layouts(text, expected):
    assert {row["start"]: row.get("calls") for row in imported(text)[0]["demand"]} == expected


@pytest.mark.parametrize(("heading", "seconds"), [("AHT (mm:ss)", 205), ("AHT (hh:mm)", 12_300), ("AHT", None)])
def test_a_time_that_a_spreadsheet_took_for_hours_is_asked_about(heading, seconds):
    book = openpyxl.Workbook()
    book.active.title = "Friday"
    for row in (["Time", "Calls", heading], [time(8), 42, time(3, 25)], [time(9), 40, time(3, 25)]):
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    with nullcontext() if seconds else pytest.raises(InputError, match="stored as hours and minutes"):
        queue = import_queue([File("week.xlsx", buffer.getvalue())], Reading())
        assert queue.demand[0].as_json() == {"start": "fri 08:00", "calls": 42, "handle_time": seconds}


def test_a_log_is_counted_without_its_dirt_and_a_day_without_rows_is_a_gap():
    rows = ["15,8:29:59,100,AGENT", "15,8:01:00,200,AGENT", "15,8:02:00,-4,AGENT", "15,8:03:00,900,PHANTOM"]
    rows += ["15,9:10:00,0,HANG", "17,0:40:00,90000,AGENT"]
    queue, notes = imported("\n".join(["date,arrival time,service time,outcome", *(f"2027-03-{row}" for row in rows)]))
    assert queue["demand"][:3] == [
        {"start": "2027-03-15T08:00", "calls": 3, "handle_time": 150},
        {"start": "2027-03-15T08:30", "calls": 0},
        {"start": "2027-03-15T09:00", "calls": 1},
    ]
    assert (queue["service_times"]["observed"], "phantoms and tests are left out: 1" in notes) == ([100, 200], True)
    assert result(queue)["gaps"] == [{"from": "2027-03-16T00:00", "to": "2027-03-17T00:00"}]


def test_a_long_silence_in_a_log_is_an_outage():
    moments = [datetime(2027, 3, day, 9) + timedelta(minutes=2 * n + 1) for day in (1, 8, 15) for n in range(90)]
    kept = [moment for moment in moments if (moment.day, moment.hour) != (8, 10)]
    queue, _ = imported("\n".join(["Arrival,Duration", *(f"{moment},60\n{moment},70" for moment in kept)]), interval=60)
    assert [row["start"] for row in queue["demand"] if "calls" not in row] == ["2027-03-08T10:00"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start,calls\n08:00,4\n08:30,many", r'row 3, column B \(calls\): "many" is not a number'),
        ("start,calls\n08:00,4\n08:30,-1", r"row 3, column B \(calls\): must be at least 0"),
        ("start,calls\n08:00,4\n08:30,1\n08:00,2", r"row 4, column A \(start\): .* listed twice"),
        ("start,calls\n03/04/2027 08:00,4\n03/04/2027 08:30,1", "day-first and month-first"),
        ("start,calls\n08:00,4\n,1", "row 3.*is empty"),
        ("start,Klienci,aht\n08:00,4,60\n08:30,9,60", "needs a column of counts"),
        ("when,calls\n08:00,4\n08:30,9", 'needs a column "Start"'),
        ("start,calls,aht\n08:00,4,0.00237\n08:30,9,0.0021", "parts of a day"),
        ("start,calls\n12:00,4\n12:30,4\n1:00,3", "row 4.*write afternoons as 13:00"),
        ("interval,calls\n08:00-08:30,4\n09:00-11:00,4", "row 3.*lasts 120 minutes"),
        ("start,calls per hour\n08:00,4\n08:30,4", "is a rate, so the length"),
        ("time,customers\n8:03,1\n8:07,2\n8:08,1\n8:21,1\n8:22,1\n8:47,1", "starts are irregular"),
        ("start,calls\n", "has no rows"),
        ("", "is empty"),
        ('{"arrival_rate": 1, "service_rate": 1, "server": 2}', 'did you mean "servers"'),
        (json.dumps(PAPER | {"alarm_line": 9}), "alarm_line: must be below the action line"),
        ('{"arrival_rate": 1, "service_rate": 1, "servers": 2, "extra_servers": 1}', "action_line: is required"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=rf"(?s)^calls\.csv.*{message}"):
        imported(text)


def test_a_file_that_gives_nothing_is_not_passed_over():
    counts = File("calls.csv", b"start,calls\n08:00,4\n08:30,9")
    with pytest.raises(InputError, match=r"shifts\.csv: is empty"):
        import_queue([counts, File("shifts.csv", b"")], Reading())


def test_opening_hours_are_read_as_typed():
    hours = read_opening_hours("Mon, Wed 8-12, 13:00-18:00, Sat 9am to 1pm; 22-6")
    assert (
        opening_hours_text(hours) == "Mon, Wed 08:00-12:00; Mon, Wed 13:00-18:00; Sat 09:00-13:00; Mon-Sun 22:00-06:00"
    )
    assert read_opening_hours(opening_hours_text(hours)) == hours
    with pytest.raises(ValueError, match="would run overnight"):
        read_opening_hours("Mon-Fri 9-5")


@pytest.mark.parametrize(
    "method", ["analyse", "design", "staff", "roster", "simulate", "simulate-staffing", "scorecard"]
)
def test_the_command_prints_and_saves_what_the_library_gives(tmp_path, method):
    (path := tmp_path / "desk.json").write_text(json.dumps(document := sample_queue().as_json()))
    command = ["queue", str(path), "--method", method, "--replications", "2", "--customers", "500"]
    printed = CliRunner().invoke(main, [*command, "--json"], catch_exceptions=False)
    assert json.loads(printed.stdout) == result(document, method, replications=2, customers=500)
    table = CliRunner().invoke(main, [*command, "--output", str(tmp_path / "out.xlsx")], catch_exceptions=False)
    assert "Order desk" in table.stdout
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active.max_row > 2


def test_staffing_that_is_saved_reads_back_as_the_same_demand(tmp_path):
    (path := tmp_path / "calls.csv").write_text("time,volume\n2027-03-15 08:00,100\n2027-03-15 08:30,0")
    command = ["staff", "--target", "80/20", "--json"]
    first = CliRunner().invoke(
        main, [*command, str(path), "--handle-time", "180", "--output", str(tmp_path / "out.csv")]
    )
    assert [row["agents"] for row in json.loads(first.stdout)["intervals"]] == [14, 0]
    assert CliRunner().invoke(main, [*command, str(tmp_path / "out.csv")]).stdout == first.stdout
    for fault, cause in (([], "handle_time: is needed"), (["--target", "120/20"], "target: must be a percentage")):
        refused = CliRunner().invoke(main, ["staff", str(path), *fault])
        assert (refused.exit_code, cause in refused.stderr) == (2, True)
