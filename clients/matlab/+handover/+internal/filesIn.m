function paths = filesIn(path)
%FILESIN The files of a folder, but for hidden ones. Any other path stands for itself.
paths = {path};
if exist(path, 'dir') == 7
    entries = dir(path);
    names = sort({entries(~[entries.isdir] & ~strncmp({entries.name}, '.', 1)).name});
    if isempty(names)
        error('handover:INVALID_ARGUMENT', 'The folder "%s" holds no files.', path);
    end
    paths = cellfun(@(name) fullfile(path, name), names, 'UniformOutput', false);
end
end
