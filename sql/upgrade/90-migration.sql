CREATE FUNCTION @extschema@.wallet_migration_begin(local boolean DEFAULT true) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_migration_begin_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_migration_begin IS
    'For tables'' owners: shows the current role every row of its own tables, and lets their columns change type. It lasts for the transaction, or for the connection if local is false.';

CREATE FUNCTION @extschema@.wallet_migration_end() RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_migration_end_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_migration_end IS
    'Ends the migration, puts policies and triggers back, and syncs the links whose columns changed type.';

CREATE FUNCTION wallet.is_migrating(owner regrole) RETURNS boolean
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'is_migrating_wrapper';
COMMENT ON FUNCTION wallet.is_migrating IS
    'Internal. Whether the running code is in a migration that covers the tables of that role.';

CREATE FUNCTION wallet.around_alter() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'around_alter_wrapper';
COMMENT ON FUNCTION wallet.around_alter IS
    'Internal. Makes way for a change of type, and keeps policies from hiding rows from a foreign key''s check.';

CREATE EVENT TRIGGER wallet_before_alter ON ddl_command_start
    WHEN tag IN ('ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER TYPE') EXECUTE FUNCTION wallet.around_alter();
ALTER EVENT TRIGGER wallet_before_alter ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER wallet_before_alter IS 'Makes way for a change of type, and guards the checks of foreign keys.';
CREATE EVENT TRIGGER wallet_after_alter ON ddl_command_end
    WHEN tag IN ('ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER TYPE') EXECUTE FUNCTION wallet.around_alter();
ALTER EVENT TRIGGER wallet_after_alter ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER wallet_after_alter IS 'Puts back the hand-written policies that made way for a change of type.';

GRANT EXECUTE ON FUNCTION @extschema@.wallet_migration_begin, @extschema@.wallet_migration_end,
    wallet.is_migrating, wallet.around_alter TO PUBLIC;

-- pg_dump reads each dumped sequence, even with --schema-only.
DO $$
DECLARE
    dumped regclass;
BEGIN
    FOR dumped IN
        SELECT c.oid FROM pg_extension JOIN pg_class c ON c.oid = ANY (extconfig)
        WHERE extname = 'wallet_ext' AND relkind = 'S'
    LOOP
        EXECUTE format('GRANT SELECT ON SEQUENCE %s TO PUBLIC', dumped);
    END LOOP;
END
$$;
