DROP FUNCTION wallet.shown;

DO $$
DECLARE
    object record;
BEGIN
    SELECT nspacl, nspowner INTO object FROM pg_namespace WHERE nspname = 'wallet';
    CALL wallet.revoke_all('SCHEMA', 'wallet', object.nspacl, object.nspowner);
    GRANT USAGE ON SCHEMA wallet TO PUBLIC;

    FOR object IN
        SELECT oid::regclass AS name, relname, relkind, relacl, relowner FROM pg_class
        WHERE relnamespace = 'wallet'::regnamespace AND relkind IN ('S', 'v')
    LOOP
        CALL wallet.revoke_all('TABLE', object.name::text, object.relacl, object.relowner);
        IF object.relkind = 'v' THEN
            EXECUTE format('GRANT SELECT ON %s TO PUBLIC', object.name);
        ELSIF NOT starts_with(object.relname, 'drawn_') THEN
            PERFORM pg_extension_config_dump(object.name, '');
            -- pg_dump reads it even with --schema-only.
            EXECUTE format('GRANT SELECT ON SEQUENCE %s TO PUBLIC', object.name);
        END IF;
    END LOOP;

    -- Each function decides for itself who may call it, whatever the default privileges say.
    FOR object IN
        SELECT oid::regprocedure AS name, proname, prorettype, proowner,
               coalesce(proacl, acldefault('f', proowner)) AS privileges
        FROM pg_proc WHERE probin = 'MODULE_PATHNAME' OR prosqlbody IS NOT NULL AND oid IN (
            SELECT objid FROM pg_depend JOIN pg_extension e ON (e.tableoid, e.oid) = (refclassid, refobjid)
            WHERE classid = 'pg_proc'::regclass AND deptype = 'e' AND extname = 'wallet_ext')
    LOOP
        -- A table's owner attaches follow_link, which does nothing for a table that is not linked.
        IF object.prorettype = 'trigger'::regtype AND object.proname <> 'follow_link' THEN
            CALL wallet.revoke_all('FUNCTION', object.name::text, object.privileges, object.proowner);
        ELSE
            EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', object.name);
        END IF;
    END LOOP;
END
$$;

DROP PROCEDURE wallet.describe, wallet.secure, wallet.secure_for_admins, wallet.revoke_all;

-- Last, so that nothing above fires them.
CREATE EVENT TRIGGER wallet_follow_drops ON sql_drop EXECUTE FUNCTION wallet.follow_ddl();
COMMENT ON EVENT TRIGGER wallet_follow_drops IS 'Takes back what a dropped linked table gave.';
CREATE EVENT TRIGGER wallet_follow_partitions ON ddl_command_end EXECUTE FUNCTION wallet.follow_ddl();
COMMENT ON EVENT TRIGGER wallet_follow_partitions IS 'Follows the partitions, columns and triggers of linked and protected tables.';
ALTER EVENT TRIGGER wallet_follow_drops ENABLE ALWAYS;
ALTER EVENT TRIGGER wallet_follow_partitions ENABLE ALWAYS;
CREATE EVENT TRIGGER wallet_guard_journal_indexes ON ddl_command_start
    WHEN tag IN ('CREATE INDEX') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journal_indexes IS 'Refuses an index on a journal.';
CREATE EVENT TRIGGER wallet_guard_journals ON ddl_command_end
    WHEN tag IN ('ALTER TABLE', 'CREATE TRIGGER') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journals IS 'Refuses a key or a trigger on a journal.';
