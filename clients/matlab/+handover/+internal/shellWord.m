function word = shellWord(path)
%SHELLWORD A path as one word of a command, in a form that cmd.exe takes, or else that Bourne and C shells both do.
if ispc
    word = ['"' path '"'];
    unsafe = '%"';
else
    % A C shell expands ! even between single quotes, so it is put outside them, as a quote must be.
    quote = '''';
    word = [quote strrep(strrep(path, quote, [quote '\' quote quote]), '!', [quote '\!' quote]) quote];
    unsafe = '';
end
if any(double(path) < 32 | ismember(path, unsafe))
    error('handover:UNAVAILABLE', 'The temporary folder "%s" has a name that no command can hold; choose another.', path);
end
end
