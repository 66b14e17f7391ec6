CREATE FUNCTION @extschema@.wallet_token_login(token text, local boolean DEFAULT true) RETURNS text
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_login_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_login IS
    'Becomes the principal that a JWT or one of the wallet''s own tokens proves, and returns it.';

CREATE FUNCTION @extschema@.wallet_token_claims() RETURNS jsonb
    STABLE PARALLEL RESTRICTED LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_claims_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_claims IS
    'The verified claims of the caller''s JWT, or NULL.';

CREATE FUNCTION @extschema@.wallet_token_create(
    username text DEFAULT NULL, expires timestamptz DEFAULT NULL, comment text DEFAULT NULL)
    RETURNS TABLE (id bigint, token text)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_create_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_create IS
    'Makes a token, which is shown only now and by default lasts 30 days. Making someone else''s needs ADMIN or manager.';

CREATE FUNCTION @extschema@.wallet_token_list(username text DEFAULT NULL)
    RETURNS TABLE (id bigint, username text, comment text, expires timestamptz, parent bigint,
        created_by text, created_on timestamptz)
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_list_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_list IS
    'A principal''s tokens that have not ended. Listing someone else''s needs ADMIN, audit or manager.';

CREATE FUNCTION @extschema@.wallet_token_revoke(id bigint) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_token_revoke_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_token_revoke IS
    'Ends a token, and those that were made with it. Revoking someone else''s needs ADMIN or manager.';

CREATE FUNCTION @extschema@.wallet_issuer_register(
    prefix text, issuer text, audience text, keys jsonb DEFAULT NULL, keys_url text DEFAULT NULL,
    subject_claim text DEFAULT 'sub') RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_issuer_register_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_issuer_register IS
    'Superuser: a JWT of that issuer and audience proves the prefix followed by its subject. It replaces the namespace''s earlier issuer.';

CREATE FUNCTION @extschema@.wallet_issuer_unregister(prefix text) RETURNS void
    LANGUAGE c AS 'MODULE_PATHNAME', 'wallet_issuer_unregister_wrapper';
COMMENT ON FUNCTION @extschema@.wallet_issuer_unregister IS
    'Superuser: stops trusting a namespace''s issuer, and ends the logins that its JWTs made.';
