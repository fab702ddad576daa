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
from queueing.formats._opening_hours import opening_hours_text, read_opening_hours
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


@pytest.mark.parametrize(
    "text",
    [
        "Start,Calls,Handle time (total)\n09:00,40,7200\n09:30,20,3600",
        "Start,Offered,Answered,Total talk (min),Total ACW (min)\n09:00,40,30,75,15\n09:30,20,20,50,10",
        "Interval,Offered,Avg Talk (s),Avg Hold (s),Wrap-up (s),ASA (s)\n09:00,40,150,10,20,9\n09:30,20,150,10,20,9",
        "Start,Answered,Abandoned,AHT,Unit\n09:00,30,10,3,min\n09:30,20,0,180,s",
        "interval_start_time,forecast_call_volume,mean_handle_time_sec\n09:00,40,180\n09:30,20,180",
        "Uhrzeit;Anrufe;Gesprächszeit (Sek);Nachbearbeitungszeit (Sek)\n09:00;40;160;20\n09:30;20;160;20",
        "Heure;Appels reçus;DMT\n09:00;40;0:03:00\n09:30;20;0:03:00",
        "Start,Desk,Calls,AHT\n09:00,Sales,10,90\n09:00,Help,30,210\n09:30,Sales,20,180\n09:30,Help,0,",
        "Start,Sales calls,Help calls,AHT\n09:00,10,30,180\n09:30,20,0,180",
    ],
)
def test_forty_and_twenty_calls_of_three_minutes(text):
    expected = [{"start": start, "calls": calls, "handle_time": 180} for start, calls in (("09:00", 40), ("09:30", 20))]
    assert imported(text)[0]["demand"] == expected


def test_wrap_up_alone_is_no_handle_time():
    queue, _ = imported("Start,Calls,Talk (s),Wrap-up (s)\n09:00,40,160,20\n09:30,20,,20")
    assert [row.get("handle_time") for row in queue["demand"]] == [180, None]


def test_several_queues_are_a_question_and_one_can_be_chosen():
    text = "Start,Queue,Calls\n09:00,Sales,10\n09:00,Help,30\n09:30,Sales,20\n09:30,Help,5"
    assert '(Queue): names 2 queues, "Sales" and "Help"' in imported(text)[1]
    queue, notes = imported(text, only={"Queue": ["Help"]})
    assert ([row["calls"] for row in queue["demand"]], "added up" in notes) == ([30, 5], False)


def test_a_log_s_ids_count_nothing():
    queue, _ = imported("Call no,call_started,service_length\n501,991001 9:01:10,60\n502,991001 9:12:41,90")
    assert queue["demand"] == [{"start": "1999-10-01T09:00", "calls": 2, "handle_time": 75}]


def test_daily_totals_are_spread_over_the_opening_hours():
    queue, notes = imported("Date,Calls,AHT\n2027-03-15,400,180\n2027-03-16,850,180")
    hours = read_opening_hours("Mon-Fri 08:30-17:00")
    staffed = result(queue, "staff", opening_hours=hours)
    by_hand = {"demand": [{"start": f"0{hour}:00", "calls": 100, "handle_time": 180} for hour in (8, 9)]}
    assert (staffed["peak_agents"], staffed["calls"]) == (result(by_hand, "staff")["peak_agents"], pytest.approx(1250))
    assert ("total for each day" in notes, "over 24 hours" in result(queue, "staff")["notes"][0]) == (True, True)


@pytest.mark.parametrize(
    "text",
    [
        "Interval End,Calls,AHT\n09:30,40,180\n10:00,20,180",
        "Time,Split,ACD Calls,Aban Calls,Avg ACD Time,Avg ACW Time\n09:00,A,30,10,160,20\n"
        "09:00,All queues,30,10,160,20\n09:30,A,20,0,160,20",
    ],
)
def test_other_switchboards_exports(text):
    test_forty_and_twenty_calls_of_three_minutes(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time,Calls,Talk\n09:00,5,900\n09:30,10,1850", "may be the total"),
        ("Time,Calls,AHT\n09:00,10,3.5\n09:30,20,4.2", "may be in minutes"),
        ("Arrival,Direction,Duration\n09:00:05,In,60\n09:01:07,In,70\n09:02:09,Out,90", '"In" and "Out"'),
    ],
)
def test_demand_that_is_hardly_meant_is_questioned(text, words):
    assert words in imported(text)[1]
