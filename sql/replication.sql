-- What logical replication needs. A subscription's worker fires only row triggers marked REPLICA.

CREATE FUNCTION wallet.signal_replicated() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'signal_replicated_wrapper';
COMMENT ON FUNCTION wallet.signal_replicated IS 'Internal. Empties caches when a subscription changes a row.';

CREATE FUNCTION wallet.replace_twin() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'replace_twin_wrapper';
COMMENT ON FUNCTION wallet.replace_twin IS 'Internal. Lets a publisher''s row take the place of the one with its key.';

CREATE FUNCTION wallet.require_names() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'require_names_wrapper';
COMMENT ON FUNCTION wallet.require_names IS 'Internal. Refuses a subscription that sends tables'' ids in place of their names.';

CREATE FUNCTION wallet.skip_replicated() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'skip_replicated_wrapper';
COMMENT ON FUNCTION wallet.skip_replicated IS 'Internal. Keeps from a subscriber the rows that a dump leaves out.';

DO $$
DECLARE
    item record;
BEGIN
    FOR item IN
        WITH tables AS (
            SELECT oid::regclass AS tbl FROM pg_class
            WHERE relnamespace = 'wallet'::regnamespace AND relkind = 'r' AND relpersistence = 'p')
        SELECT tbl, 'signal_replicated' AS name, 'AFTER INSERT OR UPDATE OR DELETE' AS event,
               '' AS condition, quote_literal(signal) AS arguments
        FROM tables JOIN pg_trigger ON tgrelid = tbl AND tgname = 'guard_after',
             substring(encode(tgargs, 'escape') FROM '[a-z_]+_signal') signal
        WHERE signal IS NOT NULL
        UNION ALL
        SELECT tbl::regclass, 'replace_twin', 'BEFORE INSERT', format('WHEN (%s)', condition), format('%L, %L', key, type)
        FROM (VALUES
            -- Both sides have the rows that the install script makes.
            -- A site may also have registered pg-password before it was built in.
            ('wallet.types', 'ty_name', 'text', 'NEW.ty_class = ''built-in'' OR NEW.ty_name = ''pg-password'''),
            ('wallet.acl_schemes', 'as_name', 'text', 'NEW.as_class = ''built-in'''),
            ('wallet.scope_types', 'sy_id', 'integer', 'NEW.sy_id < 100'),
            ('wallet.scopes', 'sc_id', 'integer', 'NEW.sc_id < 100'),
            ('wallet.privileges', 'pr_id', 'integer', 'NEW.pr_id < 100'),
            ('wallet.role_types', 'rt_id', 'integer', 'NEW.rt_id < 100'),
            ('wallet.roles', 'ro_id', 'integer', 'NEW.ro_id < 100'),
            -- 0.1.0 shows these to the first copy before they commit, and sends them again when they do.
            ('wallet.object_history', 'oh_id', 'bigint', 'NEW.oh_action = ''get'''),
            ('wallet.denials', 'dn_id', 'bigint', 'true')) twins (tbl, key, type, condition)
        UNION ALL
        SELECT DISTINCT tbl, 'require_names', 'BEFORE INSERT OR UPDATE', '', ''
        FROM tables JOIN pg_attribute ON attrelid = tbl AND atttypid = 'regclass'::regtype
        UNION ALL
        SELECT tbl, 'skip_replicated', 'BEFORE INSERT', '', '' FROM tables, pg_extension
        WHERE extname = 'wallet_ext' AND tbl::oid <> ALL (extconfig)
    LOOP
        EXECUTE format('CREATE TRIGGER %I %s ON %s FOR EACH ROW %s EXECUTE FUNCTION wallet.%1$I(%5$s)',
                       item.name, item.event, item.tbl, item.condition, item.arguments);
        EXECUTE format('ALTER TABLE %s ENABLE REPLICA TRIGGER %I', item.tbl, item.name);
    END LOOP;

    -- PostgreSQL refuses to change a published table that has no replica identity.
    FOR item IN
        SELECT c.oid::regclass AS tbl FROM pg_class c
        WHERE relnamespace = 'wallet'::regnamespace AND relkind = 'r' AND relpersistence = 'p' AND relreplident = 'd'
          AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary)
    LOOP
        EXECUTE format('ALTER TABLE %s REPLICA IDENTITY FULL', item.tbl);
    END LOOP;
END
$$;
