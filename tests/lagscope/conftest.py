import io

import pandas as pd
import pytest

from services.examples import EXAMPLES


@pytest.fixture
def airline():
    content = io.BytesIO(EXAMPLES["airline"].content())
    return pd.read_csv(content, index_col="month", parse_dates=True)["passengers"]
