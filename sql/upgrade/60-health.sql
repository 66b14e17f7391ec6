CREATE FUNCTION @extschema@.wallet_verify()
    RETURNS TABLE ("check" text, status text, detail text, hint text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_verify_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_verify IS
    'ADMIN or audit: checks that every reference resolves, every kept version decrypts and every link matches its table.';

CREATE FUNCTION wallet.watch_drops() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'watch_drops_wrapper';
COMMENT ON FUNCTION wallet.watch_drops IS
    'Internal. Loads the library, so that it can warn if the statement drops the wallet.';

CREATE EVENT TRIGGER wallet_watch_drops ON ddl_command_start
    WHEN tag IN ('DROP EXTENSION', 'DROP OWNED', 'DROP SCHEMA')
    EXECUTE FUNCTION wallet.watch_drops();
ALTER EVENT TRIGGER wallet_watch_drops ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER wallet_watch_drops IS 'Warns when a drop takes secrets with it.';

GRANT EXECUTE ON FUNCTION @extschema@.wallet_verify, wallet.watch_drops TO PUBLIC;

