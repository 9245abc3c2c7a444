"""The long aim to compare with: pandera's bare range check on every numeric column, to CSV."""

import sys

import pandas
import pandera.pandas as pandera

failures = []
for frame in pandas.read_excel(sys.argv[1], sheet_name=None, engine="calamine").values():
    columns = {
        name: pandera.Column(checks=pandera.Check.in_range(0, 30_000), nullable=True)
        for name in frame.select_dtypes("number")
    }
    try:
        pandera.DataFrameSchema(columns).validate(frame, lazy=True)
    except pandera.errors.SchemaErrors as errors:
        failures.append(errors.failure_cases)
pandas.concat(failures).to_csv(f"{sys.argv[1]}.csv")
