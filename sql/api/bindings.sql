-- Overloads for the types that drivers bind. Each converts its arguments and calls the function
-- itself, with the caller's rights. The bodies are parsed here, so no search_path can shape them.

-- Scopes' keys: every function that has one also takes it as a bigint, which the smaller integers
-- find too, or as a uuid. An untyped key is still text, which PostgreSQL prefers.
DO $$
DECLARE
    overload record;
BEGIN
    FOR overload IN
        WITH RECURSIVE functions AS (
            SELECT p.* FROM pg_proc p
            JOIN pg_depend ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
            JOIN pg_extension e ON (e.tableoid, e.oid) = (refclassid, refobjid)
            WHERE extname = 'wallet_ext' AND pronamespace = extnamespace
        ), choices AS (
            SELECT f.oid AS fn, n::integer, proargnames[n] AS name, declared::regtype, bound
            FROM functions f, unnest(proargtypes) WITH ORDINALITY a (declared, n), unnest(
                CASE WHEN proargnames[n] ~ '(^|_)key$' AND declared = 'text'::regtype
                     THEN '{text,bigint,uuid}' ELSE ARRAY[declared::regtype] END) bound
        ), signatures (fn, types, last_converted) AS (
            SELECT oid, '{}'::regtype[], 0 FROM functions
            UNION ALL
            SELECT s.fn, types || bound, CASE bound WHEN declared THEN last_converted ELSE n END
            FROM signatures s JOIN choices c ON (c.fn, n) = (s.fn, cardinality(types) + 1)
        )
        SELECT format('%s.%I', pronamespace::regnamespace, proname) AS name, a.*,
               array_to_string(types, ', ') AS types, pg_get_function_result(f.oid) AS result,
               CASE provolatile WHEN 'i' THEN 'IMMUTABLE' WHEN 's' THEN 'STABLE' ELSE 'VOLATILE' END AS volatility,
               CASE proparallel WHEN 's' THEN 'SAFE' WHEN 'r' THEN 'RESTRICTED' ELSE 'UNSAFE' END AS parallel,
               CASE WHEN proretset THEN '* FROM' END AS source, obj_description(f.oid, 'pg_proc') AS comment
        FROM signatures s JOIN functions f ON (f.oid, pronargs) = (s.fn, cardinality(types)), LATERAL (
            -- A call that could leave out a converted key would fit several overloads alike.
            SELECT string_agg(concat_ws(' ', quote_ident(name), bound, CASE WHEN n > last_converted
                       THEN 'DEFAULT ' || pg_get_function_arg_default(c.fn, n) END), ', ' ORDER BY n) AS parameters,
                   string_agg(format('$%s::%s', n, declared), ', ' ORDER BY n) AS arguments
            FROM choices c WHERE c.fn = s.fn AND bound = types[n]) a
        WHERE last_converted > 0
    LOOP
        EXECUTE format('CREATE FUNCTION %s(%s) RETURNS %s %s PARALLEL %s BEGIN ATOMIC SELECT %s %1$s(%7$s); END',
                       overload.name, overload.parameters, overload.result, overload.volatility,
                       overload.parallel, overload.source, overload.arguments);
        EXECUTE format('COMMENT ON FUNCTION %s(%s) IS %L', overload.name, overload.types,
                       overload.comment || ' A bigint or uuid key stands for its text.');
        EXECUTE format('GRANT EXECUTE ON FUNCTION %s(%s) TO PUBLIC', overload.name, overload.types);
    END LOOP;
END
$$;

-- Versions: a smallint, a NULL or an untyped version fits integer and bigint equally well. So the
-- bigint overloads take the object's type and name as wallet.fallback_text, which loses every tie to text.

CREATE FUNCTION wallet.narrow_version(version bigint) RETURNS integer
    IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp LANGUAGE plpgsql AS $$
BEGIN
    IF version NOT BETWEEN -2147483648 AND 2147483647 THEN
        RAISE EXCEPTION 'version % is out of range', version
            USING ERRCODE = 'invalid_parameter_value', HINT = 'Versions count from 1 to 2147483647.';
    END IF;
    RETURN version;
END
$$;
COMMENT ON FUNCTION wallet.narrow_version IS 'Internal. A version as an integer, or an error.';

CREATE FUNCTION @extschema@.wallet_object_get(
    type wallet.fallback_text, name wallet.fallback_text, version bigint) RETURNS bytea
    RETURN @extschema@.wallet_object_get(type::text, name::text, wallet.narrow_version(version));
COMMENT ON FUNCTION @extschema@.wallet_object_get(wallet.fallback_text, wallet.fallback_text, bigint) IS
    'That version of the secret, for a driver that binds a bigint.';

CREATE FUNCTION @extschema@.wallet_object_get_text(
    type wallet.fallback_text, name wallet.fallback_text, version bigint) RETURNS text
    RETURN @extschema@.wallet_object_get_text(type::text, name::text, wallet.narrow_version(version));
COMMENT ON FUNCTION @extschema@.wallet_object_get_text(wallet.fallback_text, wallet.fallback_text, bigint) IS
    'That version of a secret that is UTF-8 text, for a driver that binds a bigint.';

CREATE FUNCTION @extschema@.wallet_object_store(
    type wallet.fallback_text, name wallet.fallback_text, data bytea, if_version bigint) RETURNS integer
    RETURN @extschema@.wallet_object_store(type::text, name::text, data, wallet.narrow_version(if_version));
COMMENT ON FUNCTION @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, bytea, bigint) IS
    'Stores a new version if if_version is the current one, for a driver that binds a bigint.';

CREATE FUNCTION @extschema@.wallet_object_store(
    type wallet.fallback_text, name wallet.fallback_text, data text, if_version bigint) RETURNS integer
    RETURN @extschema@.wallet_object_store(type::text, name::text, data, wallet.narrow_version(if_version));
COMMENT ON FUNCTION @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, text, bigint) IS
    'Stores text as UTF-8 if if_version is the current version, for a driver that binds a bigint.';

GRANT USAGE ON DOMAIN wallet.fallback_text TO PUBLIC;
GRANT EXECUTE ON FUNCTION wallet.narrow_version,
    @extschema@.wallet_object_get(wallet.fallback_text, wallet.fallback_text, bigint),
    @extschema@.wallet_object_get_text(wallet.fallback_text, wallet.fallback_text, bigint),
    @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, bytea, bigint),
    @extschema@.wallet_object_store(wallet.fallback_text, wallet.fallback_text, text, bigint)
    TO PUBLIC;
