function replies = withReport(gateway, method, request)
%WITHREPORT Makes a call. If the request has a field report, it asks for the report and writes it to that path.
if ~isfield(request, 'report')
    replies = gateway(method, request);
    return
end
path = request.report;
if ~(ischar(path) || isstring(path)) || isempty(char(path))
    error('handover:INVALID_ARGUMENT', 'report must be the path of the HTML file to write.');
end
path = char(path);
folder = fileparts(path);
if ~isempty(folder) && ~isfolder(folder)
    error('handover:INVALID_ARGUMENT', 'report is in the folder %s, which does not exist.', folder);
end

request = rmfield(request, 'report');
request.include_report = true;
replies = gateway(method, request);
isPiece = cellfun(@(reply) isfield(reply, 'report'), replies);
pieces = cellfun(@(reply) reply.report, replies(isPiece), 'UniformOutput', false);
replies = replies(~isPiece);

[file, complaint] = fopen(path, 'w');
if file < 0
    error('handover:INVALID_ARGUMENT', 'The report cannot be written to %s: %s', path, complaint);
end
fwrite(file, [pieces{:}]);
fclose(file);
end
