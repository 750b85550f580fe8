from calculations.site.table import SiteTable
from tests.sites import query_counts, site_to_count


def test_ten_piles_and_two_thousand_take_the_same_queries(client, admin):
    small, large = site_to_count(10, admin), site_to_count(2000, admin)
    assert sum(row.settlement_mm is not None for row in SiteTable(large).rows) == 2000
    assert query_counts(large, admin, client) == query_counts(small, admin, client)
