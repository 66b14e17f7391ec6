-- name: set up
SELECT wallet_privilege_create('read'), wallet_scope_type_create('project'), wallet_scope_create('project', '1');
SELECT wallet_role_create('viewer'), wallet_role_add_privilege('viewer', 'read');
SELECT wallet_issuer_register('app:', 'issuer', 'audience', '{"kty": "oct", "k": "a2tra2tra2tra2tra2tra2tra2tra2tra2tra2tra2s"}');
SELECT wallet_user_create('app:1'), wallet_role_assign('app:1', 'viewer', 'project', '1');

-- name: own
SELECT token FROM wallet_token_create('app:1')

-- name: jwt
WITH encoded AS (
    SELECT string_agg(translate(encode(part::bytea, 'base64'), E'+/=\n', '-_'), '.') AS message
    FROM unnest(ARRAY['{"alg": "HS256"}', '{"iss": "issuer", "aud": "audience", "sub": "1", "exp": 4000000000}']) part)
SELECT message || '.' || translate(encode(hmac(message, repeat('k', 32), 'sha256'), 'base64'), E'+/=\n', '-_') FROM encoded

-- name: login
SELECT wallet_token_login('${token}', false);

-- name: check
SELECT wallet_has_privilege('read', 'project', '1');

-- name: floor
SELECT 1;
SELECT 1;
