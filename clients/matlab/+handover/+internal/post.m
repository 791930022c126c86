function replies = post(url, token, caFile, method, request)
%POST Makes one call with curl, and returns each reply, decoded.
%   Octave's webwrite cannot post JSON. Everything goes to curl and comes back in files, in a folder that only the
%   user can read. No text of the user's reaches a command line, and nothing that a shell prints is read.
folder = handover.internal.privateFolder();
cleanup = onCleanup(@() removeFolder(folder));
path = @(name) fullfile(folder, name);

% The first setting takes whatever curl has to say of the others.
settings = {'stderr', path('complaint'); 'url', [regexprep(url, '/+$', '') '/handover.v1.' method]
            'proto', '=http,https'; 'connect-timeout', '5'; 'noproxy', 'localhost,127.0.0.1,::1'
            'header', 'Content-Type: application/json'; 'data-binary', ['@' path('request')]; 'output', path('reply')
            'dump-header', path('head')};
if ~isempty(token)
    settings(end + 1, :) = {'header', ['Authorization: Bearer ' strtrim(token)]};
end
if ~isempty(caFile)
    settings(end + 1, :) = {'cacert', caFile};
end
if any(double([settings{:, 2}]) < 32)
    error('handover:INVALID_ARGUMENT', 'The URL, the token and the CA file''s name must each be one line.');
end
settings(:, 2) = strrep(strrep(settings(:, 2), '\', '\\'), '"', '\"');
settings = settings';
writeText(path('settings'), [sprintf('%s = "%s"\n', settings{:}), sprintf('%s\n', 'silent', 'show-error', 'globoff')]);
writeText(path('request'), handover.internal.encode(request));

[status, ~] = system(handover.internal.curlCommand(path('settings')));
if any(status == [6, 7, 28])
    error('handover:UNAVAILABLE', 'No server answers at %s; start one with: handover serve', url);
elseif status ~= 0 && ~exist(path('complaint'), 'file')
    error('handover:UNAVAILABLE', 'curl could not be run (exit code %d); install it, and put it on the PATH.', status);
elseif status ~= 0
    error('handover:UNAVAILABLE', 'The call to %s failed: %s', url, strtok(readText(path('complaint')), newline));
end

text = readText(path('reply'));
% A watch may have nothing to tell.
if isempty(text) && strcmp(method, 'HandoverService/WatchRun') && isSuccess(readText(path('head')))
    replies = {};
    return
elseif ~strncmp(text, '{', 1)
    error('handover:UNAVAILABLE', '%s does not answer in JSON; give the server''s HTTP port, which is 8080 by default.', url);
end
replies = cellfun(@jsondecode, strsplit(text, newline), 'UniformOutput', false);
if isfield(replies{end}, 'error')
    error(['handover:' replies{end}.error.code], '%s', replies{end}.error.message);
end
replies = handover.internal.joinParts(replies);
end

% A proxy's own answer may come before the server's.
function answer = isSuccess(head)
statuses = regexp(head, '^HTTP/\S+ (\d+)', 'tokens', 'lineanchors');
answer = ~isempty(statuses) && strcmp(statuses{end}{1}, '200');
end

function removeFolder(folder)
for name = {'settings', 'request', 'head', 'reply', 'complaint'}
    file = fullfile(folder, name{1});
    if exist('OCTAVE_VERSION', 'builtin')
        % Octave's delete would take the path for a pattern.
        [~, ~] = unlink(file);
    elseif exist(file, 'file')
        delete(file);
    end
end
[~, ~] = rmdir(folder);
end

function text = readText(path)
text = '';
if exist(path, 'file')
    text = strtrim(native2unicode(handover.internal.bytesOf(path), 'UTF-8'));
end
end

function writeText(path, text)
file = fopen(path, 'w');
fwrite(file, unicode2native(text, 'UTF-8'));
fclose(file);
end
