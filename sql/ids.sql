-- A dump's setval calls run even when its rows are refused. Each sequence therefore has a twin that
-- dumps leave out. A new twin has not been called, which makes the first draw look at the tables.
DO $$
DECLARE
    original record;
    twin text;
    role_name text;
BEGIN
    FOR original IN SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'wallet' LOOP
        twin := format('wallet.%I', 'drawn_' || original.sequencename);
        EXECUTE format('CREATE SEQUENCE %s MINVALUE 0', twin);
        EXECUTE format('COMMENT ON SEQUENCE %s IS %L', twin,
                       format('Internal. How far this database has drawn from %s.', original.sequencename));
        PERFORM setval(twin, coalesce(original.last_value, 0) + 1, false);
        FOR role_name IN
            SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
            FROM pg_class, aclexplode(relacl) WHERE oid = twin::regclass AND grantee <> relowner
        LOOP
            EXECUTE format('REVOKE ALL ON SEQUENCE %s FROM %s', twin, role_name);
        END LOOP;
    END LOOP;
END
$$;
