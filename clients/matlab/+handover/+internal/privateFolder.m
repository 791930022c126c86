function folder = privateFolder()
%PRIVATEFOLDER Makes a new folder that only the user can read. On Windows, the temporary folder is such a one already.
folder = tempname;
if ispc
    isMade = mkdir(folder);
else
    % Unlike the function, the command sets the mode at once, and fails if someone else has made the folder first.
    [status, ~] = system(['mkdir -m 700 ' handover.internal.shellWord(folder) ' < /dev/null']);
    isMade = status == 0;
end
if ~isMade
    error('handover:UNAVAILABLE', 'The temporary folder "%s" cannot be made.', folder);
end
end
