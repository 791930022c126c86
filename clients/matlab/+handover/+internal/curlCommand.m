function command = curlCommand(settingsPath)
%CURLCOMMAND The command that runs curl with a file of settings and no input. MATLAB gives it to the user's own shell,
%   so it has only what all shells read alike.
command = ['curl --disable --config ' handover.internal.shellWord(settingsPath)];
if ispc
    command = [command ' < NUL'];
else
    % MATLAB puts libraries of its own on the path, which the system's curl cannot use.
    command = ['env LD_LIBRARY_PATH= ' command ' < /dev/null'];
end
end
