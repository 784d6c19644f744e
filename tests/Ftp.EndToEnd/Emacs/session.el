;;; session.el --- what a person does with the files under $REMOTE  -*- lexical-binding: t; coding: utf-8 -*-

(require 'dired)

(defun there (name) (concat (getenv "REMOTE") name))

(defun contents (file)
  (with-temp-buffer (insert-file-contents file) (buffer-string)))

(defun conversation ()
  "All that Emacs and the program have said to each other."
  (mapconcat (lambda (buffer)
               (when (string-prefix-p "*ftp " (buffer-name buffer))
                 (with-current-buffer buffer (buffer-string))))
             (buffer-list) ""))

(defmacro expect (form value)
  `(let ((found ,form))
     (unless (equal found ,value)
       (error "%S gave %S" ',form found))))

(defun browse ()
  (expect (directory-files (there "shelf") nil "^[^.]") '("a book.txt" "large"))
  (expect (file-directory-p (there "shelf")) t)
  (expect (file-exists-p (there "absent")) nil)
  (expect (file-name-completion "sh" (there "")) "shelf/")
  (let ((facts (file-attributes (there "notes.txt"))))
    (expect (file-attribute-size facts) 6)
    (expect (format-time-string "%F %T" (file-attribute-modification-time facts) t) "2020-09-13 12:26:40"))
  (with-current-buffer (dired-noselect (there "shelf/"))
    (expect (and (dired-goto-file (there "shelf/large")) t) t))
  (expect (contents (there "shelf/a book.txt")) "é\n"))

(defun edit ()
  (with-current-buffer (find-file-noselect (there "notes.txt"))
    (insert "top\n")
    (save-buffer 0))
  (write-region "last\n" nil (there "notes.txt") t))

(defun move-files ()
  (copy-file (there "shelf/large") "~/large copy")
  (make-directory (there "new"))
  (copy-file "~/large copy" (there "new/up"))
  (rename-file (there "new/up") (there "new/größe [1].bin"))
  (delete-file (there "shelf/a book.txt"))
  ;; Emacs repeats a command whose answer it misread, which would hide a stray line.
  (with-temp-buffer
    (insert (conversation))
    (expect (how-many "put .*/new/up$" 1) 1)
    (expect (how-many "get .*/shelf/large " 1) 1)
    (expect (> (how-many "^226 " 1) 0) t)))

(defun survive-a-refusal ()
  (expect (condition-case nil (write-region "x" nil (there "absent/x")) (file-error 'refused)) 'refused)
  (expect (contents (there "notes.txt")) "top\nfirst\nlast\n"))

(condition-case problem
    (progn (browse) (edit) (move-files) (survive-a-refusal))
  (error (message "%s\n%s" (error-message-string problem) (conversation))
         (kill-emacs 1)))
