-- What the planner makes of a policy. None of it is part of the API.

CREATE FUNCTION wallet.key_filter(sample anyelement, source text, privilege text, type text) RETURNS bytea
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'key_filter_wrapper';
COMMENT ON FUNCTION wallet.key_filter IS
    'Internal. For policies: a handle on the caller''s keys from one source, which lasts as long as the query.';

CREATE FUNCTION wallet.key_support(internal) RETURNS internal
    LANGUAGE c AS 'MODULE_PATHNAME', 'key_support_wrapper';
COMMENT ON FUNCTION wallet.key_support IS
    'Internal. Tells the planner how many keys the caller holds, and lets it search an index for them.';

CREATE FUNCTION wallet.has_key(key anyelement, filter bytea, source text, privilege text, type text) RETURNS boolean
    STABLE PARALLEL SAFE COST 2 SUPPORT wallet.key_support LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_has_key';
COMMENT ON FUNCTION wallet.has_key IS
    'Internal. For policies: whether the filter allows the key. The other arguments are for the planner.';

CREATE FUNCTION wallet.index_keys(sample anyelement, filter bytea) RETURNS anyarray
    STABLE PARALLEL SAFE LANGUAGE c AS 'MODULE_PATHNAME', 'index_keys_wrapper';
COMMENT ON FUNCTION wallet.index_keys IS 'Internal. For index scans: every key that the filter allows.';

CREATE FUNCTION wallet.any_key(
    key anyelement, allowed boolean, source text DEFAULT NULL, privilege text DEFAULT NULL, type text DEFAULT NULL) RETURNS boolean
    IMMUTABLE PARALLEL SAFE SUPPORT wallet.key_support LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_any_key';
COMMENT ON FUNCTION wallet.any_key IS
    'Internal. For policies: allowed, unless the key is NULL, in a form that an index can serve. The other arguments are for the planner.';

CREATE FUNCTION wallet.least_key(sample anyelement, allowed boolean) RETURNS anyelement
    IMMUTABLE PARALLEL SAFE LANGUAGE c AS 'MODULE_PATHNAME', 'least_key_wrapper';
COMMENT ON FUNCTION wallet.least_key IS
    'Internal. For index scans: the least value of the sample''s type if allowed, and otherwise NULL.';
