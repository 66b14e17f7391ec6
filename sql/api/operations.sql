CREATE FUNCTION @extschema@.wallet_key_rotate() RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_rotate_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_rotate IS
    'ADMIN: makes a new data key, which encrypts all later stores, and returns its id.';

CREATE FUNCTION @extschema@.wallet_key_reencrypt(batch integer DEFAULT 1000) RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_reencrypt_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_reencrypt IS
    'ADMIN: moves at most that many versions to the newest data key, and returns how many. Commit, and repeat until it returns 0.';

CREATE FUNCTION @extschema@.wallet_key_rewrap() RETURNS integer
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_rewrap_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_rewrap IS
    'Superuser: moves the data keys from the previous master key to the current one, and returns how many. It writes no key file.';

CREATE FUNCTION @extschema@.wallet_key_list()
    RETURNS TABLE (id integer, created timestamptz, versions bigint)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_key_list_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_key_list IS
    'ADMIN or audit: each data key, oldest first, and how many versions it encrypts.';

CREATE FUNCTION @extschema@.wallet_history_prune(before timestamptz) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_history_prune_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_history_prune IS
    'Superuser: deletes older history and denials, on record, and returns how many rows. Each object''s last get stays.';

CREATE FUNCTION @extschema@.wallet_history_flush() RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_history_flush_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_history_flush IS
    'ADMIN: moves the rows of the journals up into the history now, and returns how many.';
