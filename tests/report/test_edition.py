"""The report's short cuts to the tables must give what the store gives."""

from polars.testing import assert_frame_equal

from riskloom.report.edition import Edition
from riskloom.store.results import Results


def test_every_table_of_both_versions_is_the_stored_one(dosing_unit):
    with Results(dosing_unit) as results:
        latest = Edition(results.version())
        for edition in (latest, latest.previous()):
            for name in results.tables:
                assert_frame_equal(edition.table(name), edition.version.table(name), check_exact=True)
